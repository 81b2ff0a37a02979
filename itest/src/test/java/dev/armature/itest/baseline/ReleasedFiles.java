package dev.armature.itest.baseline;

import dev.armature.itest.Checkout;
import java.nio.file.Path;

/** What release 1.0.0 wrote. The README beside these files says how. */
final class ReleasedFiles {
  private static final Path FOLDER = Checkout.root().resolve("itest/src/test/release");

  static final Path HOME = FOLDER.resolve("home");
  static final Path TOKENS = FOLDER.resolve("tokens.txt");
  static final Path DRIVER = HOME.resolve("deploy/acme-driver-1.0.0.jar");

  private ReleasedFiles() {}
}
