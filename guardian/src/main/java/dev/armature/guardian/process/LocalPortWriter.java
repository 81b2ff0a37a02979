package dev.armature.guardian.process;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A local serial port, as a plain file. That takes no lock. It is opened in advance, so that the
 * gateway's death is not the port's last close, which would drop DTR and cost a USB adapter its
 * set-up.
 */
final class LocalPortWriter implements PortWriter {
  /** As the gateway sets a port up, since a gateway that is only frozen goes on using it. */
  private static final String RAW_8N1 =
      "raw -echo -echonl -iexten cs8 -parenb -cstopb -crtscts clocal cread ignbrk min 0 time 0";

  private static final long STTY_MILLIS = 500;

  private final Path device;
  private @Nullable OutputStream out;

  LocalPortWriter(String device) {
    this.device = Path.of(device);
    try {
      openFile();
    } catch (IOException e) {
      // It is tried again when it is needed, and reported then.
    }
  }

  @Override
  public void open(int baud) throws IOException {
    if (!Files.exists(device)) {
      throw new NoSuchFileException(device.toString());
    }
    // Another program may have changed the port. Only GNU's stty has -drain, which keeps it from
    // waiting for output that is held up, and stty knows only the standard speeds.
    String speed = Integer.toString(baud);
    boolean unused = stty(device, "-drain", speed) || stty(device, speed) || stty(device);
    openFile();
  }

  /** Loads the classes that starting a process needs, which would delay the first stop frame. */
  static void warmUp() {
    boolean unused = stty(Path.of("/dev/null"));
  }

  /** Returns false if stty refuses the arguments. If it is missing or hangs, no retry can help. */
  private static boolean stty(Path device, String... arguments) {
    List<String> command = new ArrayList<>(List.of("stty", "-F", device.toString()));
    command.addAll(List.of(arguments));
    command.addAll(List.of(RAW_8N1.split(" ")));
    try {
      Process stty =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(Redirect.DISCARD)
              .start();
      boolean refused = stty.waitFor(STTY_MILLIS, TimeUnit.MILLISECONDS) && stty.exitValue() != 0;
      stty.destroyForcibly();
      return !refused;
    } catch (IOException | InterruptedException e) {
      return true;
    }
  }

  private void openFile() throws IOException {
    if (out == null) {
      // Write-only: Linux then never makes it our controlling terminal.
      out = Files.newOutputStream(device, StandardOpenOption.WRITE);
    }
  }

  @Override
  public boolean isLocked() {
    try {
      long holder = (Long) Files.getAttribute(device, "unix:dev");
      // The kernel names a locked file by its file system's major and minor number, and its inode.
      String file =
          String.format(
              Locale.ROOT,
              " %02x:%02x:%s ",
              holder >> 8 & 0xFFF,
              (holder & 0xFF) | (holder >> 12 & 0xFFF00),
              Files.getAttribute(device, "unix:ino"));
      return Files.readString(Path.of("/proc/locks")).contains(file);
    } catch (IOException absent) {
      return false;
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
