package dev.armature.launcher.gateway;

import dev.armature.internal.settings.GatewayFile;
import dev.armature.launcher.log.Logs;
import java.io.IOException;
import java.net.URI;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;

/** A temporary gateway with no log and no controllers, for a command that needs the drivers. */
public final class ScratchGateway {
  /** Not started, since no motor moves here and only the command itself connects. */
  private static final Set<String> LEFT_OUT =
      Set.of("dev.armature.guardian", "dev.armature.remote.console", "dev.armature.remote.mqtt");

  private ScratchGateway() {}

  /**
   * Starts one on a free loopback port, gives its address and password to the work, and ends it.
   */
  public static void lend(Installation installation, BiConsumer<URI, String> work)
      throws Refusal, IOException, InterruptedException {
    Logs.silence();
    try (HomeFolder home = HomeFolder.temporary("armature-scratch-")) {
      GatewayFile defaults = GatewayFile.read(home.root().resolve(GatewayFile.NAME));
      WebServerConfig server =
          WebServerConfig.of(defaults, home.root()).onFreePort(OptionalInt.of(0));
      try (var felix = new EmbeddedFelix(installation, home, server.frameworkProperties())) {
        felix.startBundles(name -> !LEFT_OUT.contains(name));
        if (felix.awaitService("(armature.deploy=ready)").isEmpty()) {
          throw new Refusal("the drivers did not start within a minute.");
        }
        work.accept(server.address(), home.password());
      }
    }
  }
}
