import org.apache.spark.SecurityManager;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.master.Master;
import org.apache.spark.deploy.master.ui.MasterWebUI;
import org.apache.spark.deploy.worker.Worker;
import org.apache.spark.deploy.worker.ui.WorkerWebUI;
import org.apache.spark.rpc.RpcAddress;
import org.apache.spark.rpc.RpcEnv;
import scala.Option;

/**
 * Spark's own standalone master or worker, without the web UI, which no setting turns off.
 *
 * <p>HOST PORT starts the master. HOST PORT MEGABYTES FOLDER starts a worker with one core for that master.
 */
public class SparkDaemon {
    public static void main(String[] arguments) {
        String host = arguments[0];
        int port = Integer.parseInt(arguments[1]);
        SparkConf conf = new SparkConf().set("spark.master.rest.enabled", "false");
        SecurityManager security =
                new SecurityManager(conf, Option.empty(), SecurityManager.$lessinit$greater$default$3());
        boolean isMaster = arguments.length == 2;
        RpcEnv rpc = RpcEnv.create(isMaster ? "sparkMaster" : "sparkWorker", host, isMaster ? port : 0, conf, security, false);
        if (isMaster) {
            rpc.setupEndpoint("Master", new Master(rpc, rpc.address(), 0, security, conf) {
                private MasterWebUI unbound;

                @Override
                public MasterWebUI org$apache$spark$deploy$master$Master$$webUi() {
                    return unbound != null ? unbound : (unbound = new MasterWebUI(this, 0) {
                        @Override
                        public void bind() {}
                    });
                }
            });
        } else {
            RpcAddress[] masters = {new RpcAddress(host, port)};
            int megabytes = Integer.parseInt(arguments[2]);
            rpc.setupEndpoint("Worker", new Worker(
                    rpc, 0, 1, megabytes, masters, "Worker", arguments[3], conf, security, Option.empty(), null) {
                private WorkerWebUI unbound;

                @Override
                public WorkerWebUI org$apache$spark$deploy$worker$Worker$$webUi() {
                    return unbound != null ? unbound : (unbound = new WorkerWebUI(this, workDir(), 0) {
                        @Override
                        public void bind() {}
                    });
                }
            });
        }
        rpc.awaitTermination();
    }
}
