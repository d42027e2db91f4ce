import java.io.File;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDocumentFormat;
import org.semanticweb.owlapi.model.OWLOntology;

/** LoadTime OUT RUNS FILE...: for each file, the OWL API's least seconds and its count of logical axioms. */
public class LoadTime {
    /** No further run of a file starts after this long. */
    static final double BUDGET_SECONDS = 25;

    public static void main(String[] args) throws Exception {
        try (var out = new java.io.PrintWriter(args[0])) {
            for (int n = 2; n < args.length; n++) out.println(measure(new File(args[n]), Integer.parseInt(args[1])));
        }
    }

    static String measure(File file, int runs) throws Exception {
        // The first load warms the JVM and finds the syntax, so that the timed loads try no other parser.
        OWLOntology first = load(new FileDocumentSource(file));
        OWLDocumentFormat format = first.getOWLOntologyManager().getOntologyFormat(first);
        long axioms = first.getLogicalAxioms().stream().map(OWLAxiom::getAxiomWithoutAnnotations).distinct().count();
        first = null;
        double least = Double.MAX_VALUE, spent = 0;
        for (int run = 0; run < runs && spent < BUDGET_SECONDS; run++) {
            System.gc();
            long start = System.nanoTime();
            load(new FileDocumentSource(file, format));
            double seconds = (System.nanoTime() - start) / 1e9;
            least = Math.min(least, seconds);
            spent += seconds;
        }
        return least + " " + axioms;
    }

    static OWLOntology load(FileDocumentSource source) throws Exception {
        return OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(source);
    }
}
