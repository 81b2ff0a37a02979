package dev.armature.launcher;

import dev.armature.launcher.gateway.HomeFolder;
import dev.armature.launcher.gateway.Installation;
import dev.armature.launcher.gateway.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "demo",
    description = "Runs a gateway with every shipped controller simulated, in a temporary home.")
final class DemoCommand implements Callable<Integer> {
  @Mixin GatewayOptions options;

  @Override
  public Integer call() throws Refusal, IOException {
    Installation installation = Installation.locate();
    try (HomeFolder home = HomeFolder.temporary("armature-demo-")) {
      for (Path settings : installation.demoSettings()) {
        Files.copy(settings, home.deploy().resolve(settings.getFileName()));
      }
      options
          .gateway(installation, home)
          .run("log in as admin with password " + home.password() + " (home: " + home.root() + ")");
    }
    return 0;
  }
}
