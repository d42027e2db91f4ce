import java.io.File;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;

/**
 * ElkTimes OUT FILE realize RUNS: the seconds of each realisation.
 * ElkTimes OUT FILE edit ROUNDS: the seconds of each incremental classification, and then the number of direct
 * superclasses. Each line of ROUNDS has axioms to remove; those of the line before come back.
 */
public class ElkTimes {
    public static void main(String[] args) throws Exception {
        OWLOntology ontology = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(args[1]));
        try (var out = new PrintWriter(args[0])) {
            if (args[2].equals("realize")) realize(ontology, Integer.parseInt(args[3]), out);
            else edit(ontology, Path.of(args[3]), out);
        }
        System.exit(0);
    }

    static void realize(OWLOntology ontology, int runs, PrintWriter out) {
        for (int run = 0; run < runs; run++) {
            long start = System.nanoTime();
            OWLReasoner elk = new ElkReasonerFactory().createReasoner(ontology);
            elk.precomputeInferences(InferenceType.CLASS_ASSERTIONS);
            out.println((System.nanoTime() - start) / 1e9);
            elk.dispose();
        }
    }

    static void edit(OWLOntology ontology, Path rounds, PrintWriter out) throws Exception {
        OWLOntologyManager manager = ontology.getOWLOntologyManager();
        OWLReasoner elk = new ElkReasonerFactory().createReasoner(ontology);
        elk.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        Set<OWLAxiom> absent = Set.of();
        for (String line : Files.readAllLines(rounds)) {
            var source = new StringDocumentSource("Ontology(" + line + ")", IRI.create("urn:round"), new FunctionalSyntaxDocumentFormat(), null);
            Set<OWLAxiom> leaving = new HashSet<>();
            for (OWLAxiom axiom : OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(source).getAxioms()) {
                leaving.addAll(ontology.containsAxiom(axiom) ? Set.of(axiom) : ontology.getAxiomsIgnoreAnnotations(axiom));
            }
            manager.removeAxioms(ontology, leaving);
            manager.addAxioms(ontology, absent);
            absent = leaving;
            long start = System.nanoTime();
            elk.flush();
            elk.precomputeInferences(InferenceType.CLASS_HIERARCHY);
            out.println((System.nanoTime() - start) / 1e9);
        }
        out.println(ontology.getClassesInSignature().stream().filter(c -> !c.isBuiltIn() && elk.isSatisfiable(c))
            .mapToInt(c -> elk.getSuperClasses(c, true).getFlattened().size()).sum());
    }
}
