package dev.armature.deploy.jars;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.api.driver.Driver;
import dev.armature.deploy.jars.InstalledJar.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.osgi.framework.Constants;

/**
 * What can be told of a jar without installing it.
 *
 * @param isDriver whether it declares a component that is a {@link Driver}
 * @param runsCode whether it has an activator or components; a library has neither
 */
record JarInfo(String symbolicName, boolean isDriver, boolean runsCode) {
  static final long MAX_BYTES = 64L << 20;
  static final String TOO_LARGE =
      "It is larger than " + (MAX_BYTES >> 20) + " MiB. Leave out what it does not need.";

  private static final long MAX_UNPACKED_BYTES = 8 * MAX_BYTES;
  private static final int MAX_TEXT_BYTES = 1 << 20;
  private static final int CLASS_HEADER_BYTES = 8;
  private static final int CLASS_MAGIC = 0xCAFEBABE;
  private static final int CLASS_VERSION_OF_JAVA_0 = 44;

  Kind kind() {
    if (isDriver) {
      return Kind.DRIVER;
    }
    return runsCode ? Kind.APPLICATION : Kind.LIBRARY;
  }

  /** Returns the Bundle-Version of a jar that has passed {@link #inspect}; empty if it is gone. */
  static String version(Path jar) {
    try (JarFile zip = new JarFile(jar.toFile(), false)) {
      return Optional.ofNullable(zip.getManifest())
          .map(manifest -> manifest.getMainAttributes().getValue(Constants.BUNDLE_VERSION))
          .orElse("0.0.0");
    } catch (IOException e) {
      return "";
    }
  }

  private static JarFile open(Path jar) throws IOException, BadJarException {
    if (ZipDirectory.isTooLarge(jar)) {
      throw new BadJarException(ZipDirectory.TOO_LARGE);
    }
    return new JarFile(jar.toFile(), false);
  }

  /** Returns whether a file ends as a zip does, which one that is still being copied does not. */
  static boolean seemsWhole(Path jar) {
    try (ZipFile zip = open(jar)) {
      return zip.size() > 0;
    } catch (BadJarException tooLarge) {
      return true;
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  /** Reads every byte of a jar, and checks it against the jar's own checksums. */
  static JarInfo inspect(Path jar) throws BadJarException {
    try (JarFile zip = open(jar)) {
      boolean isDriver = false;
      long unpacked = 0;
      for (ZipEntry entry : Collections.list(zip.entries())) {
        unpacked += entry.getSize();
        boolean isManifest = entry.getName().equalsIgnoreCase(JarFile.MANIFEST_NAME);
        if (unpacked > MAX_UNPACKED_BYTES || (isManifest && entry.getSize() > MAX_TEXT_BYTES)) {
          throw new BadJarException("It unpacks to too much. Leave out what it does not need.");
        }
        isDriver |= inspect(zip, entry);
      }
      return of(zip.getManifest() == null ? new Manifest() : zip.getManifest(), isDriver);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadJarException(
          "It is not a whole jar: it was cut short or damaged (%s). Copy it again."
              .formatted(e.getMessage()));
    }
  }

  /** Returns whether the entry describes a driver's component. */
  private static boolean inspect(ZipFile zip, ZipEntry entry) throws IOException, BadJarException {
    String name = entry.getName();
    boolean isDescription = name.startsWith("OSGI-INF/") && name.endsWith(".xml");
    byte[] head;
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      head = in.readNBytes(isDescription ? MAX_TEXT_BYTES : CLASS_HEADER_BYTES);
      long length = head.length + copy(in, OutputStream.nullOutputStream(), entry.getSize());
      if (length != entry.getSize() || in.getChecksum().getValue() != entry.getCrc()) {
        throw new IOException("the checksum of " + name + " is wrong");
      }
    }
    if (name.endsWith(".class") && !name.startsWith("META-INF/")) {
      checkClass(name, ByteBuffer.wrap(head));
    }
    return isDescription && new String(head, UTF_8).contains('"' + Driver.class.getName() + '"');
  }

  private static void checkClass(String name, ByteBuffer header)
      throws IOException, BadJarException {
    if (header.remaining() < CLASS_HEADER_BYTES || header.getInt(0) != CLASS_MAGIC) {
      throw new IOException(name + " is no class");
    }
    int java = header.getShort(6) - CLASS_VERSION_OF_JAVA_0;
    if (java > Runtime.version().feature()) {
      throw new BadJarException(ResolutionExplainer.newerJava(String.valueOf(java)));
    }
  }

  private static JarInfo of(Manifest manifest, boolean isDriver) throws BadJarException {
    Attributes headers = manifest.getMainAttributes();
    String name = headers.getValue(Constants.BUNDLE_SYMBOLICNAME);
    if (name == null) {
      throw new BadJarException(
          "It is a plain jar and no OSGi bundle: its manifest has no Bundle-SymbolicName. Build it"
              + " with bnd-maven-plugin, as the project from \"armature new-driver\" does.");
    }
    if (headers.getValue(Constants.FRAGMENT_HOST) != null) {
      throw new BadJarException("It is a fragment of another bundle. Build the two as one jar.");
    }
    boolean runsCode =
        headers.getValue(Constants.BUNDLE_ACTIVATOR) != null
            || headers.getValue("Service-Component") != null;
    return new JarInfo(name.replaceFirst(";.*", "").strip(), isDriver, runsCode);
  }

  /** Takes a private copy of a jar, so that what is checked is what is installed. */
  static void spool(InputStream jar, Path copy) throws IOException, BadJarException {
    try (OutputStream out = Files.newOutputStream(copy)) {
      if (copy(jar, out, MAX_BYTES) > MAX_BYTES) {
        throw new BadJarException(TOO_LARGE);
      }
    }
  }

  /** Copies until the end, or until the limit has been passed, and returns how much that was. */
  private static long copy(InputStream in, OutputStream out, long limit) throws IOException {
    byte[] buffer = new byte[8192];
    long total = 0;
    for (int count = in.read(buffer); count >= 0 && total <= limit; count = in.read(buffer)) {
      out.write(buffer, 0, count);
      total += count;
    }
    return total;
  }
}
