package hermes.core.ring;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Picks the kernels once. Without the optimising compiler or FMA, vector code is far slower than scalar code. */
final class KernelChoice {
    static final Kernels BEST = choose();

    private KernelChoice() {}

    private static Kernels choose() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Kernels.scalar();
        }
        try {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            if (!vm.getVMOption("UseFMA").getValue().equals("true")
                    || !vm.getVMOption("TieredStopAtLevel").getValue().equals("4")) {
                return Kernels.scalar();
            }
            // By name, so that nothing else refers to the incubator module.
            return Class.forName("hermes.core.ring.VectorKernels")
                    .asSubclass(Kernels.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException notThisJvm) {
            return Kernels.scalar();
        }
    }
}
