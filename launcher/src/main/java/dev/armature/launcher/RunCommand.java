package dev.armature.launcher;

import dev.armature.launcher.gateway.HomeFolder;
import dev.armature.launcher.gateway.Installation;
import dev.armature.launcher.gateway.Refusal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = "Runs the gateway in the foreground. Ctrl-C stops every motor, then the gateway.",
    footer = {"", "Example:", "  armature run --home ~/rover"})
final class RunCommand implements Callable<Integer> {
  @Option(
      names = "--home",
      paramLabel = "DIR",
      defaultValue = "${env:ARMATURE_HOME:-.}",
      description = {
        "The folder with deploy/, data/ and armature.cfg; made if missing.",
        "Default: ARMATURE_HOME, else the current folder."
      })
  Path folder = Path.of(".");

  @Mixin GatewayOptions options;

  @Override
  public Integer call() throws Refusal, IOException {
    try (HomeFolder home = HomeFolder.open(folder)) {
      options
          .gateway(Installation.locate(), home)
          .run("log in as admin with the password in " + home.passwordFile());
    }
    return 0;
  }
}
