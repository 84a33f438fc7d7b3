package hermes.core.ring;

/** The kernels in integer arithmetic: the reference for the vector ones, and the fallback. */
final class ScalarKernels implements Kernels {
    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public void forward(Prime prime, double[] in, double[] out) {
        long[] x = new long[in.length];
        for (int i = 0; i < x.length; i++) {
            x[i] = (long) in[i];
        }
        prime.ntt.forward(x);
        for (int i = 0; i < x.length; i++) {
            out[Prime.position(i, x.length)] = (double) x[i];
        }
    }

    @Override
    public void inverse(Prime prime, double[] in, double[] out) {
        long[] x = new long[in.length];
        for (int i = 0; i < x.length; i++) {
            x[i] = (long) in[Prime.position(i, x.length)];
        }
        prime.ntt.inverse(x);
        for (int i = 0; i < x.length; i++) {
            out[i] = (double) x[i];
        }
    }

    @Override
    public void forward(WidePrime prime, long[] x) {
        prime.ntt.forward(x);
    }

    @Override
    public void multiplyAdd(WidePrime prime, double[] a, long w, long[] sum) {
        Modulus q = prime.modulus;
        Modulus.Constant factor = new Modulus.Constant(w, q.quotient(w));
        for (int i = 0; i < sum.length; i++) {
            sum[i] = q.centre(sum[i] + q.multiply((long) a[i], factor));
        }
    }

    @Override
    public void inverse(WidePrime prime, long[] x) {
        prime.ntt.inverse(x);
    }

    @Override
    public void add(Prime prime, double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = (double) prime.modulus.centre((long) a[i] + (long) b[i]);
        }
    }

    @Override
    public void subtract(Prime prime, double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = (double) prime.modulus.centre((long) a[i] - (long) b[i]);
        }
    }

    @Override
    public void multiply(Prime prime, double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = (double) prime.modulus.multiply((long) a[i], (long) b[i]);
        }
    }

    @Override
    public void multiplyAdd(Prime prime, double[] a, double[] b, double[] sum) {
        Modulus q = prime.modulus;
        for (int i = 0; i < sum.length; i++) {
            sum[i] = (double) q.centre((long) sum[i] + q.multiply((long) a[i], (long) b[i]));
        }
    }

    @Override
    public void combine(Prime prime, long x, double[] a, long y, double[] b, double[] out) {
        Modulus q = prime.modulus;
        Modulus.Constant first = new Modulus.Constant(x, q.quotient(x));
        Modulus.Constant second = new Modulus.Constant(y, q.quotient(y));
        for (int i = 0; i < out.length; i++) {
            out[i] = (double) q.centre(q.multiply((long) a[i], first) + q.multiply((long) b[i], second));
        }
    }

    @Override
    public void pack(Prime prime, double[] in, byte[] bytes, int offset) {
        for (int i = 0; i < in.length; i++) {
            BitPlanes.put(prime, bytes, offset, i, prime.modulus.lift((long) in[i]));
        }
    }

    @Override
    public boolean unpack(Prime prime, byte[] bytes, int offset, double[] out, boolean add) {
        long largest = 0;
        for (int i = 0; i < out.length; i++) {
            long number = BitPlanes.get(prime, bytes, offset, i);
            largest = Math.max(largest, number);
            out[i] = (double) prime.modulus.reduce(add ? number + (long) out[i] : number);
        }
        return largest < prime.modulus.value();
    }
}
