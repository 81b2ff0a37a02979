package dev.armature.transport.gpio;

import dev.armature.api.link.GpioChip;
import dev.armature.internal.settings.Suggestions;
import dev.armature.internal.settings.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** An open {@code /dev/gpiochipN}, and the lines requested from it. */
final class LinuxChip implements GpioChip {
  private final NativeDescriptor descriptor;
  private final String consumer;
  private final String label;
  private final int lineCount;
  private final List<NativeDescriptor> requested = new CopyOnWriteArrayList<>();

  private LinuxChip(NativeDescriptor descriptor, String consumer, ByteBuffer info) {
    this.descriptor = descriptor;
    this.consumer = consumer;
    this.label = GpioUapi.name(info, GpioUapi.CHIP_INFO_LABEL);
    this.lineCount = info.getInt(GpioUapi.CHIP_INFO_LINES);
  }

  /** Opens a chip, whose lines other programs will see as held by this consumer. */
  static LinuxChip open(Path path, String consumer) throws IOException {
    NativeDescriptor descriptor;
    try {
      descriptor = NativeDescriptor.open(path);
    } catch (ErrnoException e) {
      boolean denied = e.is(ErrnoException.EACCES) || e.is(ErrnoException.EPERM);
      throw new IOException(
          denied ? permissionAdvice(path) : "Cannot open " + path + ": " + e.getMessage() + ".", e);
    }
    try {
      ByteBuffer info =
          descriptor.ioctl(GpioUapi.GET_CHIP_INFO, GpioUapi.struct(GpioUapi.CHIP_INFO_SIZE));
      return new LinuxChip(descriptor, consumer, info);
    } catch (ErrnoException e) {
      descriptor.close();
      throw new IOException(path + " does not answer as a GPIO chip: " + e.getMessage() + ".", e);
    }
  }

  static String permissionAdvice(Path path) throws IOException {
    PosixFileAttributes file = Files.readAttributes(path, PosixFileAttributes.class);
    String group = file.group().getName();
    String cause =
        "No permission to open %s, which belongs to the group %s.".formatted(path, group);
    if (group.equals("root") || !file.permissions().contains(PosixFilePermission.GROUP_WRITE)) {
      return cause
          + " Give it to a group of the gateway's user, with a udev rule such as"
          + " SUBSYSTEM==\"gpio\", GROUP=\"gpio\", MODE=\"0660\".";
    }
    return "%s Run \"sudo usermod -aG %s %s\", log in again and restart the gateway."
        .formatted(cause, group, System.getProperty("user.name"));
  }

  String label() {
    return label;
  }

  int lineCount() {
    return lineCount;
  }

  @Override
  public Input input(String line, Bias bias, Polarity polarity) throws IOException {
    int offset = offset(line);
    long flags = GpioUapi.INPUT | GpioUapi.flags(bias) | GpioUapi.flags(polarity);
    try {
      return request(line, GpioUapi.request(offset, consumer, flags | GpioUapi.BOTH_EDGES), true);
    } catch (ErrnoException withEdges) {
      // Some lines have no interrupt, as on many I2C expanders. Kernels differ in how they say so.
      return requestOrExplain(line, offset, GpioUapi.request(offset, consumer, flags));
    }
  }

  @Override
  public Output output(String line, boolean first, Polarity polarity) throws IOException {
    int offset = offset(line);
    ByteBuffer request =
        GpioUapi.request(offset, consumer, GpioUapi.OUTPUT | GpioUapi.flags(polarity));
    return requestOrExplain(line, offset, GpioUapi.withFirstValue(request, first));
  }

  @Override
  public void close() {
    descriptor.close();
    requested.forEach(NativeDescriptor::close);
  }

  private LinuxLine request(String line, ByteBuffer request, boolean edges) throws ErrnoException {
    // The descriptor's monitor keeps close() from passing between the request and the list.
    synchronized (descriptor) {
      NativeDescriptor held =
          new NativeDescriptor(
              descriptor.ioctl(GpioUapi.GET_LINE, request).getInt(GpioUapi.REQUEST_FD));
      requested.add(held);
      return new LinuxLine(title(line), held, edges);
    }
  }

  private LinuxLine requestOrExplain(String line, int offset, ByteBuffer request)
      throws IOException {
    try {
      return request(line, request, false);
    } catch (ErrnoException e) {
      String cause = e.getMessage() + ". Choose another line.";
      if (e.is(ErrnoException.EBUSY)) {
        String holder = GpioUapi.name(info(offset), GpioUapi.LINE_INFO_CONSUMER);
        cause =
            "it is held by %s. Stop that, or choose another line."
                .formatted(holder.isEmpty() ? "the kernel" : Values.quote(holder));
      } else if (e.is(ErrnoException.EINVAL) || e.is(ErrnoException.ENOTTY)) {
        cause = e.getMessage() + ". GPIO needs Linux 5.10 or later.";
      }
      throw new IOException("Cannot use " + title(line) + ": " + cause, e);
    }
  }

  private int offset(String line) throws IOException {
    String range = "an offset from 0 to " + (lineCount - 1);
    String missing = "The GPIO chip %s has no line %s.".formatted(label, Values.quote(line));
    if (line.matches("[0-9]{1,9}")) {
      int offset = Integer.parseInt(line);
      if (offset >= lineCount) {
        throw new IOException(missing + " Give " + range + ".");
      }
      return offset;
    }
    Map<String, List<Integer>> offsets = new LinkedHashMap<>();
    for (int offset = 0; offset < lineCount; offset++) {
      String name = GpioUapi.name(info(offset), GpioUapi.LINE_INFO_NAME);
      offsets.computeIfAbsent(name, any -> new ArrayList<>()).add(offset);
    }
    offsets.remove("");
    List<Integer> found = offsets.getOrDefault(line, List.of());
    if (found.size() > 1) {
      throw new IOException(
          "Several lines of %s are named %s. Give one of their offsets: %s."
              .formatted(label, Values.quote(line), found));
    }
    if (found.isEmpty()) {
      String guess = Suggestions.didYouMean(line, offsets.keySet());
      throw new IOException(missing + guess + " Give a line's name, or " + range + ".");
    }
    return found.get(0);
  }

  private ByteBuffer info(int offset) throws IOException {
    try {
      return descriptor.ioctl(GpioUapi.GET_LINE_INFO, GpioUapi.lineInfo(offset));
    } catch (ErrnoException e) {
      throw new IOException(
          "Cannot list the lines of %s: %s. Check that it is still there, and that Linux is 5.10 or later."
              .formatted(label, e.getMessage()),
          e);
    }
  }

  private String title(String line) {
    return "line " + line + " of " + label;
  }
}
