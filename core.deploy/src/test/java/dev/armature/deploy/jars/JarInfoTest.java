package dev.armature.deploy.jars;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JarInfoTest {
  private static final String BUNDLE =
      "Bundle-SymbolicName: acme;singleton:=true\nService-Component: OSGI-INF/d.xml\n";
  private static final byte[] DRIVER =
      "<provide interface=\"dev.armature.api.driver.Driver\"/>".getBytes(UTF_8);

  @TempDir Path folder;

  private static byte[] jar(String manifest, String name, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("META-INF/MANIFEST.MF"));
      zip.write(manifest.getBytes(UTF_8));
      zip.setLevel(0);
      zip.putNextEntry(new ZipEntry(name));
      zip.write(content);
    }
    return bytes.toByteArray();
  }

  private Path file(byte[] content) throws IOException {
    return Files.write(folder.resolve("a.jar"), content);
  }

  private void assertRefused(byte[] jar, String why) {
    assertThatExceptionOfType(BadJarException.class)
        .isThrownBy(() -> JarInfo.inspect(file(jar)))
        .withMessageContaining(why);
  }

  @Test
  void knowsADriverByItsComponent() throws Exception {
    assertThat(JarInfo.inspect(file(jar(BUNDLE, "OSGI-INF/d.xml", DRIVER))))
        .isEqualTo(new JarInfo("acme", true, true));
    assertThat(JarInfo.inspect(file(jar("Bundle-SymbolicName: lib\n", "notes.xml", DRIVER))))
        .isEqualTo(new JarInfo("lib", false, false));
  }

  @Test
  void noPartOfAJarPassesForTheWhole() throws IOException {
    byte[] whole = jar(BUNDLE, "OSGI-INF/d.xml", DRIVER);
    assertThat(JarInfo.seemsWhole(file(whole))).isTrue();
    for (int length = 0; length < whole.length; length++) {
      assertThat(JarInfo.seemsWhole(file(Arrays.copyOf(whole, length)))).isFalse();
      assertRefused(Arrays.copyOf(whole, length), "It is not a whole jar");
    }
  }

  @Test
  void findsOneWrongByteInTheMiddle() throws IOException {
    byte[] jar = jar(BUNDLE, "data", new byte[2000]);
    jar[1000] = 1;
    assertRefused(jar, "the checksum of data is wrong");
  }

  @Test
  void refusesAPlainJar() throws IOException {
    assertRefused(jar("Manifest-Version: 1.0\n", "data", new byte[1]), "no OSGi bundle");
  }

  @Test
  void refusesClassesOfALaterJava() throws IOException {
    assertRefused(
        jar(BUNDLE, "A.class", HexFormat.of().parseHex("CAFEBABE0000008F")),
        "It is built for Java 99");
  }

  @Test
  void stopsReadingAnEndlessUpload() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 0;
          }

          @Override
          public int read(byte[] buffer, int offset, int length) {
            return length;
          }
        };
    assertThatExceptionOfType(BadJarException.class)
        .isThrownBy(() -> JarInfo.spool(endless, folder.resolve("copy")))
        .withMessageContaining("larger than 64 MiB");
  }
}
