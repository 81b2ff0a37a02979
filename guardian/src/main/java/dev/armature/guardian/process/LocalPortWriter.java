package dev.armature.guardian.process;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A local serial port, as a plain file. That takes no lock and leaves the speed as the gateway set
 * it. It is opened in advance, so that the gateway's death is not the port's last close, which
 * would drop DTR and cost a USB adapter its set-up.
 */
final class LocalPortWriter implements PortWriter {
  private final Path device;
  private @Nullable OutputStream out;

  LocalPortWriter(String device) {
    this.device = Path.of(device);
    try {
      open(0);
    } catch (IOException e) {
      // It is tried again when it is needed, and reported then.
    }
  }

  @Override
  public void open(int baud) throws IOException {
    if (out == null) {
      // Write-only: Linux then never makes it our controlling terminal.
      out = Files.newOutputStream(device, StandardOpenOption.WRITE);
    }
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    Objects.requireNonNull(out).write(bytes);
  }

  @Override
  public void close() {
    try {
      if (out != null) {
        out.close();
      }
    } catch (IOException e) {
      // The device is gone, so there is nothing left to close.
    }
    out = null;
  }
}
