import java.io.File;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/** HermitTimes FILE: HermiT's seconds to load it, to check consistency, and to retrieve every class's instances. */
public class HermitTimes {
    public static void main(String[] args) throws Exception {
        long start = System.nanoTime();
        OWLOntology ontology = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(args[0]));
        OWLReasoner hermit = new org.semanticweb.HermiT.ReasonerFactory().createReasoner(ontology);
        start = lap(start);
        hermit.isConsistent();
        start = lap(start);
        for (OWLClass name : ontology.getClassesInSignature()) hermit.getInstances(name, false);
        lap(start);
        System.exit(0);
    }

    static long lap(long start) {
        long now = System.nanoTime();
        System.out.println((now - start) / 1e9);
        return now;
    }
}
