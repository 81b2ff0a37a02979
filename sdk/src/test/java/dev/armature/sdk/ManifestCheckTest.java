package dev.armature.sdk;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestCheckTest {
  private static final String DRIVER = "com.acme.AcmeDriver";

  @TempDir Path classes;

  private void write(String header, String value) throws IOException {
    Manifest manifest = new Manifest();
    Attributes headers = manifest.getMainAttributes();
    headers.putValue("Manifest-Version", "1.0");
    headers.putValue("Bundle-SymbolicName", "com.acme");
    headers.putValue("Import-Package", "dev.armature.api;version=\"[1.0,2)\",java.io");
    headers.putValue("Service-Component", "acme.xml");
    Files.writeString(classes.resolve("acme.xml"), "<implementation class=\"" + DRIVER + "\"/>");
    headers.putValue(header, value);
    try (OutputStream out =
        Files.newOutputStream(
            Files.createDirectory(classes.resolve("META-INF")).resolve("MANIFEST.MF"))) {
      manifest.write(out);
    }
  }

  @Test
  void aDriverThatCarriesItsBoardPasses() throws IOException {
    write(
        "Import-Package",
        "dev.armature.api.driver;version=\"[1.0,2)\",dev.armature.simulator;version=\"[1.0,2)\"");

    assertThatCode(() -> ManifestCheck.of(classes, DRIVER)).doesNotThrowAnyException();
  }

  @Test
  void aJarIsReadLikeAFolder(@TempDir Path target) throws IOException {
    write("Bundle-Name", "Acme");
    Path jar = target.resolve("acme.jar");
    try (FileSystem zip = FileSystems.newFileSystem(jar, Map.of("create", true))) {
      Files.createDirectory(zip.getPath("META-INF"));
      for (String name : List.of("META-INF/MANIFEST.MF", "acme.xml")) {
        Files.copy(classes.resolve(name), zip.getPath(name));
      }
    }

    assertThatCode(() -> ManifestCheck.of(jar, DRIVER)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Import-Package    | dev.armature.internal.gateway;version="[1.0,2)" | imports 'dev.armature.internal.gateway'
          Import-Package    | java.io,com.fazecast.jSerialComm | imports 'com.fazecast.jSerialComm'
          Import-Package    | dev.armature.api                 | at any version
          Export-Package    | com.acme                         | It has Export-Package
          Require-Bundle    | dev.armature.core.runtime        | It has Require-Bundle
          Service-Component | OSGI-INF/com.acme.AcmeBoard.xml  | is no component
          """)
  void aFlawedManifestFails(String header, String value, String finding) throws IOException {
    write(header, value);

    assertThatThrownBy(() -> ManifestCheck.of(classes, DRIVER)).hasMessageContaining(finding);
  }

  @Test
  void classesThatAreNoBundleFail() {
    assertThatThrownBy(() -> ManifestCheck.of(classes, DRIVER))
        .hasMessageContaining("bnd-maven-plugin");
  }

  @Test
  void theToyDriverFailsSinceItsFolderHoldsTestsToo() {
    DriverUnderTest toy =
        new DriverUnderTest(ToyDriver::new, ToyBoard.TYPE, Map.of(), Set.of(), Waits.LIMIT);

    assertThatThrownBy(() -> ConformanceCheck.MANIFEST.run(toy))
        .hasMessageContaining("What to change: A driver is a @Component");
  }
}
