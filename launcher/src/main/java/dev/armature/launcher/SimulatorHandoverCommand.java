package dev.armature.launcher;

import dev.armature.launcher.gateway.Installation;
import dev.armature.launcher.gateway.Refusal;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.concurrent.Callable;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Hands over to the simulator's own command line, on a plain class path of all the bundles. */
@Command(
    name = "simulate",
    description = "Runs a simulated board on a pseudo-terminal, for any client.",
    preprocessor = SimulatorHandoverCommand.TakeAllArguments.class)
final class SimulatorHandoverCommand implements Callable<Integer> {
  private final List<String> arguments = new ArrayList<>();

  static final class TakeAllArguments implements IParameterPreprocessor {
    @Override
    public boolean preprocess(
        Stack<String> rest, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      while (!rest.isEmpty()) {
        ((SimulatorHandoverCommand) command.userObject()).arguments.add(rest.pop());
      }
      return true;
    }
  }

  @Override
  public Integer call() throws Refusal, IOException, ReflectiveOperationException {
    Installation installation = Installation.locate();
    List<URL> classPath = new ArrayList<>();
    for (List<Path> jars : List.of(installation.bundles(), installation.drivers())) {
      for (Path jar : jars) {
        classPath.add(jar.toUri().toURL());
      }
    }
    try (var loader = new URLClassLoader(classPath.toArray(URL[]::new));
        var simulator = new JarFile(installation.simulator().toFile())) {
      String main =
          simulator.getManifest().getMainAttributes().getValue(Attributes.Name.MAIN_CLASS);
      loader
          .loadClass(main)
          .getMethod("main", String[].class)
          .invoke(null, (Object) arguments.toArray(String[]::new));
    }
    return 0;
  }
}
