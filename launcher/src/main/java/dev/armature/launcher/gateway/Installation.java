package dev.armature.launcher.gateway;

import dev.armature.internal.settings.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The unpacked distribution: the folder with bin/, lib/ and drivers/. Nothing is written there. */
public record Installation(Path root) {
  static final String PROPERTY = "armature.install";

  /** Finds the installation that {@code bin/armature} belongs to. */
  public static Installation locate() throws Refusal {
    String root = System.getProperty(PROPERTY);
    if (root == null) {
      throw new Refusal("the installation folder is unknown. Start with bin/armature.");
    }
    return new Installation(Path.of(root).toAbsolutePath().normalize());
  }

  /** The bundles that bnd resolved at build time, which is all but the drivers. */
  public List<Path> bundles() throws IOException {
    return list(root.resolve("lib/bundles"), ".jar");
  }

  public Path simulator() {
    return root.resolve("lib/bundles/dev.armature.simulator.jar");
  }

  public List<Path> drivers() throws IOException {
    return list(root.resolve("drivers"), ".jar");
  }

  /** A settings file for a simulated controller from each shipped driver. */
  public List<Path> demoSettings() throws IOException {
    return list(root.resolve("lib/demo"), ".cfg");
  }

  private static List<Path> list(Path folder, String suffix) throws IOException {
    return Folders.list(folder).stream().filter(file -> file.toString().endsWith(suffix)).toList();
  }
}
