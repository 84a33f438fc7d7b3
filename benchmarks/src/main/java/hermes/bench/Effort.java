package hermes.bench;

/** How much to measure. A quick run checks every answer too, but its times mean nothing. */
record Effort(double scale, boolean quick) {
    int runs(int full) {
        return quick ? 1 : full;
    }

    int warmUps(int full) {
        return quick ? 0 : full;
    }
}
