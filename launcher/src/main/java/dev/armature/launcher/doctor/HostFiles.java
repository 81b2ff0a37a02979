package dev.armature.launcher.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A machine's files, by their absolute names. What cannot be read counts as empty. */
record HostFiles(Path root) {
  Path file(String name) {
    return root.resolve(name.substring(1));
  }

  boolean has(String name) {
    return Files.exists(file(name), LinkOption.NOFOLLOW_LINKS);
  }

  String read(String name) {
    try {
      return new String(Files.readAllBytes(file(name)), UTF_8).strip();
    } catch (IOException e) {
      return "";
    }
  }

  /** Returns the names in /dev that match. */
  List<String> devices(String regex) {
    String[] names = file("/dev").toFile().list();
    return names == null
        ? List.of()
        : Stream.of(names).filter(name -> name.matches(regex)).sorted().toList();
  }

  /** Returns the device that a link in /dev, such as serial0, stands for. */
  Optional<String> linked(String name) {
    try {
      return Optional.of(Files.readSymbolicLink(file("/dev/" + name)).getFileName().toString());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  boolean isRaspberryPi() {
    return read("/proc/device-tree/model").startsWith("Raspberry Pi");
  }
}
