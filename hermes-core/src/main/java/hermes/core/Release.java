package hermes.core;

import java.util.ResourceBundle;

/** This build. */
public final class Release {
    public static final String VERSION =
            ResourceBundle.getBundle("hermes.core.release").getString("version");

    private Release() {}
}
