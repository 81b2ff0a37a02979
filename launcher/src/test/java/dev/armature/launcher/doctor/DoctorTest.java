package dev.armature.launcher.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.launcher.doctor.Finding.Level;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Each test spoils one thing on a Raspberry Pi that is in order. */
@EnabledOnOs(OS.LINUX)
class DoctorTest {
  private static final String AS_GETTY_LEAVES_IT = "rw--w----";

  @TempDir Path root;

  /** The group of the files that a test makes, which stands for dialout. */
  private Object dialout;

  @BeforeEach
  void healthyPi() throws IOException {
    for (String device : List.of("ttyUSB0", "ttyAMA0", "gpiochip0")) {
      chmod(write("dev/" + device, ""), "rw-rw----");
    }
    dialout = Files.getAttribute(root.resolve("dev/ttyUSB0"), "unix:gid");
    Files.createSymbolicLink(root.resolve("dev/serial0"), Path.of("ttyAMA0"));
    write("etc/passwd", "pi:x:54321:54321::/home/pi:/bin/sh");
    write("etc/group", "dialout:x:" + dialout + ":pi");
    loginWithGroups("54321 " + dialout);
    write("proc/cmdline", "console=tty1 root=/dev/mmcblk0p2");
    write("proc/device-tree/model", "Raspberry Pi 4 Model B\0");
    write("proc/sys/kernel/osrelease", "6.1.21-v8+");
    write("sys/bus/usb-serial/devices/ttyUSB0/latency_timer", "1\n");
  }

  @Test
  void aHealthyMachineHasEachDeviceInOrder() {
    assertThat(complaints()).isEmpty();
    assertThat(Doctor.examine(root))
        .extracting(Finding::subject)
        .contains("/dev/ttyUSB0", "/dev/ttyAMA0", "/dev/gpiochip0");
  }

  @Test
  void aUserOutsideTheGroupIsToldToJoinIt() throws IOException {
    write("etc/group", "dialout:x:" + dialout + ":");
    loginWithGroups("54321");
    assertThat(complaints()).hasSize(3).allMatch(each -> each.remedy().contains("-aG dialout pi"));
  }

  @Test
  void aUserWhoHasJustJoinedIsToldToLogInAgain() throws IOException {
    loginWithGroups("54321");
    assertThat(complaints()).extracting(Finding::remedy).containsOnly("Log out and in again.");
  }

  @Test
  void theServicesUserIsCheckedToo() throws IOException {
    write("etc/passwd", "pi:x:54321:54321::/:/bin/sh\narmature:x:54322:54322::/:/bin/false");
    assertThat(complaints()).hasSize(3).allMatch(f -> f.remedy().contains("-aG dialout armature"));
  }

  @Test
  void aChipThatNoGroupMayUseNeedsAUdevRule() throws IOException {
    chmod(root.resolve("dev/gpiochip0"), "rw-------");
    assertOnly(Level.PROBLEM, "/dev/gpiochip0", "KERNEL==\"gpiochip*\", GROUP=\"gpio\"");
  }

  @Test
  void aConsoleOnTheHeaderIsFoundUnderEitherName() throws IOException {
    chmod(root.resolve("dev/ttyAMA0"), AS_GETTY_LEAVES_IT);
    for (String name : List.of("serial0", "ttyAMA0")) {
      write("proc/cmdline", "console=" + name + ",115200 console=tty1");
      assertOnly(Level.PROBLEM, "/dev/ttyAMA0", "raspi-config");
    }
  }

  @Test
  void aServersSerialConsoleIsOnlyNoted() throws IOException {
    chmod(write("dev/ttyS0", ""), AS_GETTY_LEAVES_IT);
    chmod(write("dev/ttyS1", ""), "rw-------");
    write("sys/class/tty/ttyS0/type", "4");
    write("sys/class/tty/ttyS1/type", "0");
    write("proc/cmdline", "console=ttyS0");
    assertOnly(Level.NOTE, "/dev/ttyS0", "take console=ttyS0 off");
  }

  @Test
  void aLoginPromptOnAPortIsAProblem() throws IOException {
    write("etc/systemd/system/getty.target.wants/serial-getty@ttyUSB0.service", "");
    assertOnly(Level.PROBLEM, "/dev/ttyUSB0", "disable --now serial-getty@ttyUSB0.service");
  }

  @Test
  void aSlowAdapterIsNoted() throws IOException {
    write("sys/bus/usb-serial/devices/ttyUSB0/latency_timer", "16\n");
    assertOnly(Level.NOTE, "/dev/ttyUSB0", "tee /sys/bus/usb-serial/devices/ttyUSB0/latency_timer");
  }

  @Test
  void anAdapterIsGivenItsLastingName() throws IOException {
    Path byId = Files.createDirectories(root.resolve("dev/serial/by-id"));
    Files.createSymbolicLink(byId.resolve("usb-FTDI_A1"), Path.of("../../ttyUSB0"));
    assertOnly(Level.NOTE, "/dev/ttyUSB0", "port = /dev/serial/by-id/usb-FTDI_A1");
  }

  @Test
  void modemManagerIsNoted() throws IOException {
    write("etc/systemd/system/multi-user.target.wants/ModemManager.service", "");
    assertOnly(Level.NOTE, "ModemManager", "disable --now ModemManager");
  }

  @Test
  void aPiWithItsUartOffIsNoted() throws IOException {
    Files.delete(root.resolve("dev/serial0"));
    assertOnly(Level.NOTE, "/dev/serial0", "raspi-config");
  }

  @Test
  void aKernelTooOldForGpioIsAProblem() throws IOException {
    write("proc/sys/kernel/osrelease", "5.4.83-v7+");
    assertOnly(Level.PROBLEM, "GPIO chips", "5.10");
  }

  private void assertOnly(Level level, String subject, String remedy) {
    assertThat(complaints()).hasSize(1);
    Finding finding = complaints().get(0);
    assertThat(finding.level()).isEqualTo(level);
    assertThat(finding.subject()).isEqualTo(subject);
    assertThat(finding.remedy()).contains(remedy);
  }

  private List<Finding> complaints() {
    return Doctor.examine(root).stream().filter(each -> each.level() != Level.OK).toList();
  }

  private void loginWithGroups(String groups) throws IOException {
    write("proc/self/status", "Uid:\t54321\t54321\nGid:\t54321\t54321\nGroups:\t" + groups + " \n");
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.writeString(root.resolve(name), text);
  }

  private static void chmod(Path file, String mode) throws IOException {
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
  }
}
