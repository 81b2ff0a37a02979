package dev.armature.launcher.doctor;

import dev.armature.internal.support.AdapterNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Examines a machine's serial ports and GPIO chips, without opening any. */
public final class Doctor {
  private static final Pattern CONSOLE = Pattern.compile("(?:^|\\s)console=(\\w+)");
  private static final Pattern KERNEL = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})");
  private static final String UNITS = "/etc/systemd/system/";

  private final HostFiles host;
  private final DeviceAccessCheck access;
  private final List<Finding> findings = new ArrayList<>();

  private Doctor(HostFiles host) {
    this.host = host;
    this.access = new DeviceAccessCheck(host);
  }

  /** Returns the findings for the machine whose /dev, /etc, /proc and /sys are below a folder. */
  public static List<Finding> examine(Path root) {
    HostFiles host = new HostFiles(root);
    if (!host.has("/proc/self/status")) {
      return List.of(
          Finding.note(
              "host", "This is not Linux, so nothing was checked.", "Try 'armature ports'."));
    }
    Doctor doctor = new Doctor(host);
    doctor.serialPorts();
    doctor.gpio();
    return List.copyOf(doctor.findings);
  }

  private void serialPorts() {
    List<String> adapters = host.devices("tty(USB|ACM)\\d+");
    Set<String> ports = new TreeSet<>(adapters);
    ports.addAll(host.devices("tty(AMA|THS|mxc|SC)\\d+"));
    host.linked("serial0").ifPresent(ports::add);
    // A PC lists ttyS devices that have no hardware. Those have the type 0.
    host.devices("ttyS\\d+").stream()
        .filter(port -> host.read("/sys/class/tty/" + port + "/type").matches("[1-9]\\d*"))
        .forEach(ports::add);
    if (ports.isEmpty()) {
      findings.add(
          Finding.note(
              "serial ports",
              "There are none.",
              "Plug the adapter in. 'sudo dmesg' shows whether the kernel has a driver for it."));
    }
    for (String port : ports) {
      // A login prompt takes its port from the group, and no udev rule gets it back.
      findings.addAll(
          console(port)
              .map(List::of)
              .orElseGet(
                  () -> access.check("/dev/" + port, "dialout", "KERNEL==\"" + port + "\"")));
      latency(port);
      lastingName(port);
    }
    if (host.isRaspberryPi() && !host.has("/dev/serial0")) {
      findings.add(
          Finding.note(
              "/dev/serial0",
              "The UART on the header is switched off.",
              "To use it, enable the serial port hardware in 'sudo raspi-config', and reboot."));
    }
    if (!adapters.isEmpty() && host.has(UNITS + "multi-user.target.wants/ModemManager.service")) {
      findings.add(
          Finding.note(
              "ModemManager",
              "It may write to an adapter that has just been plugged in.",
              "Unless you have a modem, run 'sudo systemctl disable --now ModemManager'."));
    }
  }

  /**
   * Finds a console or login prompt on a port. On a built-in UART other than a Pi's, that is only a
   * note.
   */
  private Optional<Finding> console(String port) {
    boolean header = host.linked("serial0").filter(port::equals).isPresent();
    Finding.Level level =
        header || port.matches("tty(USB|ACM).*") ? Finding.Level.PROBLEM : Finding.Level.NOTE;
    List<String> names = header ? List.of(port, "serial0") : List.of(port);
    if (CONSOLE
        .matcher(host.read("/proc/cmdline"))
        .results()
        .anyMatch(m -> names.contains(m.group(1)))) {
      return Optional.of(
          new Finding(
              level,
              "/dev/" + port,
              "It is the kernel's console, whose text a board could take for commands.",
              header && host.isRaspberryPi()
                  ? "In 'sudo raspi-config', turn the serial login shell off and the hardware on, and reboot."
                  : "To use it for a board, take console=%s off the kernel's command line, and reboot."
                      .formatted(port)));
    }
    for (String name : names) {
      String unit = "serial-getty@" + name + ".service";
      if (host.has(UNITS + "getty.target.wants/" + unit)) {
        return Optional.of(
            new Finding(
                level,
                "/dev/" + port,
                "It has a login prompt, which takes a board's replies.",
                "Run 'sudo systemctl disable --now " + unit + "'."));
      }
    }
    return Optional.empty();
  }

  private void lastingName(String port) {
    AdapterNames.byId(host.file("/dev"), host.file("/dev/" + port).toString())
        .map(link -> "In its settings, write port = /dev/serial/by-id/" + link.getFileName())
        .map(
            remedy ->
                Finding.note("/dev/" + port, "This may become another adapter's name.", remedy))
        .ifPresent(findings::add);
  }

  private void latency(String port) {
    String timer = "/sys/bus/usb-serial/devices/" + port + "/latency_timer";
    String millis = host.read(timer);
    if (millis.matches("[01]")) {
      findings.add(Finding.ok("/dev/" + port, "Its adapter passes replies on at once."));
    } else if (!millis.isEmpty()) {
      findings.add(
          Finding.note(
              "/dev/" + port,
              "Its adapter holds each reply for up to " + millis + " ms, which slows the bus.",
              ("Run 'echo 1 | sudo tee %s'. To keep that, put 'ACTION==\"add\","
                      + " SUBSYSTEM==\"usb-serial\", DRIVER==\"ftdi_sio\", ATTR{latency_timer}=\"1\"'"
                      + " in /etc/udev/rules.d/60-latency.rules.")
                  .formatted(timer)));
    }
  }

  private void gpio() {
    List<String> chips = host.devices("gpiochip\\d+");
    if (chips.isEmpty()) {
      findings.add(
          Finding.note(
              "GPIO chips",
              "There are none. Only a board on GPIO lines and a stop button need one.",
              "In a container, pass /dev/gpiochip0 in. Otherwise the kernel needs CONFIG_GPIO_CDEV."));
      return;
    }
    for (String chip : chips) {
      findings.addAll(
          access.check("/dev/" + chip, "gpio", "SUBSYSTEM==\"gpio\", KERNEL==\"gpiochip*\""));
    }
    Matcher kernel = KERNEL.matcher(host.read("/proc/sys/kernel/osrelease"));
    if (kernel.lookingAt()
        && Integer.parseInt(kernel.group(1)) * 1000 + Integer.parseInt(kernel.group(2)) < 5010) {
      findings.add(
          Finding.problem(
              "GPIO chips",
              "Linux " + kernel.group() + " is too old for them.",
              "Upgrade to Linux 5.10 or later."));
    }
  }
}
