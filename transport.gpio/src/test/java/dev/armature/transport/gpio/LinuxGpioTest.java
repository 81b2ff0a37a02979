package dev.armature.transport.gpio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.armature.api.link.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What can be shown without a GPIO chip. The rest is in {@code itest/qemu}. */
class LinuxGpioTest {
  @TempDir Path devices;

  @Test
  void leavesOnlySimulatedChipsToOthers() {
    LinuxGpio gpio = new LinuxGpio(devices);
    assertThat(gpio.accepts("sim")).isFalse();
    assertThat(gpio.accepts("sim:bench")).isFalse();
    assertThat(gpio.accepts("simatic-gpio")).isTrue();
    assertThat(gpio.accepts("/dev/gpiochip0")).isTrue();
  }

  @Test
  void aSystemWithoutGpioHasNoChipsAndSaysSo() {
    LinuxGpio gpio = new LinuxGpio(devices.resolve("absent"));
    assertThat(gpio.chips()).isEmpty();
    assertThatIOException()
        .isThrownBy(() -> gpio.open("pinctrl-rp1", "head"))
        .withMessageContainingAll("pinctrl-rp1", "This system has none");
  }

  @Test
  void aDeviceOfAnotherKindIsNotOpened() throws IOException {
    String other = Files.createFile(devices.resolve("watchdog")).toString();
    assertThatIOException()
        .isThrownBy(() -> new LinuxGpio(devices).open(other, "head"))
        .withMessageStartingWith("Found no GPIO chip");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void chipsThatDoNotAnswerAreListedInOrderWithTheKernelsReason() throws IOException {
    Path tenth = Files.createFile(devices.resolve("gpiochip10"));
    Path second = Files.createFile(devices.resolve("gpiochip2"));
    LinuxGpio gpio = new LinuxGpio(devices);

    assertThat(gpio.chips())
        .map(Location::name)
        .containsExactly(second.toString(), tenth.toString());
    assertThatIOException()
        .isThrownBy(() -> gpio.open("gpiochip2", "head"))
        .withMessageContaining("does not answer as a GPIO chip")
        .matches(
            e -> e.getCause() instanceof ErrnoException errno && errno.is(ErrnoException.ENOTTY));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aChipThatNoGroupMayOpenCallsForAUdevRule() throws IOException {
    Path chip = Files.createFile(devices.resolve("gpiochip0"));
    Files.setPosixFilePermissions(chip, PosixFilePermissions.fromString("rw-------"));
    assertThat(LinuxChip.permissionAdvice(chip)).contains("udev").doesNotContain("usermod");
  }
}
