package dev.armature.launcher.gateway;

import dev.armature.internal.settings.GatewayFile;
import dev.armature.launcher.log.Logs;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;

/**
 * Has core.deploy check a settings file, in a framework with a temporary home and no transport or
 * web server. So it is safe beside a running gateway.
 */
public final class SettingsCheck {
  private static final Set<String> STARTED =
      Set.of(
          "org.apache.felix.log",
          "org.apache.felix.configadmin",
          "org.apache.felix.scr",
          "dev.armature.core.runtime",
          "dev.armature.core.deploy");

  private SettingsCheck() {}

  /** Returns the exit status. */
  public static int run(Installation installation, Path file, PrintWriter out, PrintWriter err)
      throws Refusal, IOException, InterruptedException {
    Logs.silence();
    checkWebServer(file);
    try (HomeFolder scratch = HomeFolder.temporary("armature-check-");
        var felix = new EmbeddedFelix(installation, scratch, Map.of("armature.check", "true"))) {
      felix.startBundles(STARTED::contains);
      if (felix.awaitService("(armature.tool=check)").orElse(null) instanceof ToolProvider check) {
        return check.run(out, err, file.toString());
      }
      throw new Refusal("the drivers did not start within a minute.");
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Also makes the checks of armature.cfg that a start makes, such as opening the key store. */
  private static void checkWebServer(Path file) throws Refusal, IOException {
    if (file.endsWith(GatewayFile.NAME) && Files.isRegularFile(file)) {
      GatewayFile settings = GatewayFile.read(file);
      if (settings.problems().isEmpty()) {
        WebServerConfig.of(settings, file.toAbsolutePath().resolveSibling(""));
      }
    }
  }
}
