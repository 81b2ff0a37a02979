package dev.armature.sdk;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;

/** Reads the manifest that a driver's jar will have. */
final class ManifestCheck {
  /** The simulator is there for a jar that carries its own board. */
  private static final Pattern PUBLIC =
      Pattern.compile(
          "java\\..*|javax\\..*|dev\\.armature\\.(api|api\\.driver|api\\.link|simulator)");

  private static final List<String> FORBIDDEN =
      List.of(
          "Export-Package",
          "Require-Bundle",
          "DynamicImport-Package",
          "Fragment-Host",
          "Bundle-Activator");

  private ManifestCheck() {}

  static void of(Class<?> driver) {
    try {
      of(
          Path.of(driver.getProtectionDomain().getCodeSource().getLocation().toURI()),
          driver.getName());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("Cannot tell where " + driver + " came from", e);
    }
  }

  /** Checks the jar or the folder of classes that holds a driver. */
  static void of(Path location, String driver) {
    try {
      if (Files.isDirectory(location)) {
        check(location, driver);
      } else {
        try (FileSystem jar = FileSystems.newFileSystem(location)) {
          check(jar.getPath("/"), driver);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void check(Path root, String driver) throws IOException {
    Attributes headers =
        new Manifest(new ByteArrayInputStream(read(root, JarFile.MANIFEST_NAME)))
            .getMainAttributes();
    ConformanceCheck.require(
        headers.getValue("Bundle-SymbolicName") != null,
        () -> "There is no bundle manifest. Run bnd-maven-plugin before the tests.");
    for (String header : FORBIDDEN) {
      ConformanceCheck.require(
          headers.getValue(header) == null,
          () -> "It has " + header + ": " + headers.getValue(header) + ".");
    }
    String imports = Objects.toString(headers.getValue("Import-Package"), "");
    for (String clause : imports.replaceAll("\"[^\"]*\"", "").split(",")) {
      String name = clause.split(";")[0].strip();
      ConformanceCheck.require(PUBLIC.matcher(name).matches(), () -> "It imports '" + name + "'.");
      ConformanceCheck.require(
          name.startsWith("java") || clause.contains(";version="),
          () -> "It imports " + name + " at any version, so no gateway could tell if it fits.");
    }
    boolean described = false;
    for (String file : Objects.toString(headers.getValue("Service-Component"), "").split(",")) {
      described |=
          new String(read(root, file.strip()), StandardCharsets.UTF_8)
              .contains("class=\"" + driver + "\"");
    }
    ConformanceCheck.require(
        described, () -> driver + " is no component, so a gateway would never find it.");
  }

  /** Returns a file's bytes: none if it is missing. */
  private static byte[] read(Path root, String name) throws IOException {
    Path file = root.resolve(name);
    return Files.isRegularFile(file) ? Files.readAllBytes(file) : new byte[0];
  }
}
