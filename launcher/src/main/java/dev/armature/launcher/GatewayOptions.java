package dev.armature.launcher;

import dev.armature.launcher.gateway.GatewayProcess;
import dev.armature.launcher.gateway.HomeFolder;
import dev.armature.launcher.gateway.Installation;
import java.util.OptionalInt;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of both commands that start a gateway. */
final class GatewayOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--verbose", description = "Log debug messages too.")
  boolean verbose;

  private OptionalInt port = OptionalInt.empty();

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The HTTP port; 0 takes any free one. Default: http.port, else 8080.")
  void setPort(int number) {
    if (number < 0 || number > 65535) {
      throw new ParameterException(
          command.commandLine(), "--port must be from 0 to 65535, not " + number + ".");
    }
    port = OptionalInt.of(number);
  }

  GatewayProcess gateway(Installation installation, HomeFolder home) {
    return new GatewayProcess(installation, home, port, verbose);
  }
}
