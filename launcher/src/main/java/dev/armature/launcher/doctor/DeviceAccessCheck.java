package dev.armature.launcher.doctor;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks whether this user, and the service's user, may read and write a device. */
final class DeviceAccessCheck {
  private static final String SERVICE = "armature";
  private static final int READ_WRITE = 6;

  /** A line of /etc/passwd or /etc/group. The fourth field is a user's group, or the members. */
  private record Entry(String name, String id, List<String> fourth) {}

  private final HostFiles host;
  private final List<Entry> users;
  private final List<Entry> groups;
  private final String uid;

  /** The groups that this login has, which lag behind /etc/group. */
  private final List<String> held = new ArrayList<>();

  DeviceAccessCheck(HostFiles host) {
    this.host = host;
    this.users = entries(host.read("/etc/passwd"));
    this.groups = entries(host.read("/etc/group"));
    this.uid = status("Uid:").stream().findFirst().orElse("");
    held.addAll(status("Gid:"));
    held.addAll(status("Groups:"));
  }

  private static List<Entry> entries(String file) {
    return file.lines()
        .map(line -> line.split(":", -1))
        .filter(fields -> fields.length >= 4)
        .map(fields -> new Entry(fields[0], fields[2], List.of(fields[3].split(","))))
        .toList();
  }

  private List<String> status(String label) {
    return host.read("/proc/self/status")
        .lines()
        .filter(line -> line.startsWith(label))
        .flatMap(line -> List.of(line.split("\\s+")).stream().skip(1))
        .toList();
  }

  /**
   * Looks at one device.
   *
   * @param usualGroup the group that such devices should belong to
   * @param udevMatch what picks them in a udev rule
   */
  List<Finding> check(String device, String usualGroup, String udevMatch) {
    Map<String, Object> file;
    try {
      file = Files.readAttributes(host.file(device), "unix:uid,gid,mode");
    } catch (IOException e) {
      return List.of(Finding.problem(device, "It has gone.", "Check its plug, and try again."));
    }
    int mode = file.get("mode") instanceof Integer bits ? bits : 0;
    String gid = String.valueOf(file.get("gid"));
    boolean everyone = (mode & READ_WRITE) == READ_WRITE;
    boolean byGroup = (mode >> 3 & READ_WRITE) == READ_WRITE;
    boolean byOwner = (mode >> 6 & READ_WRITE) == READ_WRITE;
    Optional<Entry> group =
        byId(groups, gid).filter(entry -> byGroup && !entry.name().equals("root"));
    String rule =
        ("Run 'sudo groupadd -f %1$s', put '%2$s, GROUP=\"%1$s\", MODE=\"0660\"' in"
                + " /etc/udev/rules.d/60-%1$s.rules, and reboot.")
            .formatted(usualGroup, udevMatch);

    String me = byId(users, uid).map(Entry::name).orElse("$USER");
    List<Finding> findings = new ArrayList<>();
    if (uid.equals("0")
        || everyone
        || (byOwner && uid.equals(String.valueOf(file.get("uid"))))
        || (byGroup && held.contains(gid))) {
      findings.add(Finding.ok(device, "This user may use it."));
    } else if (group.isEmpty()) {
      findings.add(Finding.problem(device, "No group that users join may use it.", rule));
    } else if (group.get().fourth().contains(me)) {
      findings.add(
          Finding.problem(
              device,
              "%s joined the group %s after this login began.".formatted(me, group.get().name()),
              "Log out and in again."));
    } else {
      findings.add(outside(device, me, group.get(), "log out and in again"));
    }
    if (!everyone
        && !me.equals(SERVICE)
        && users.stream().anyMatch(user -> user.name().equals(SERVICE))) {
      group
          .filter(entry -> !entry.fourth().contains(SERVICE))
          .ifPresent(entry -> findings.add(outside(device, SERVICE, entry, "restart the service")));
    }
    return findings;
  }

  private static Finding outside(String device, String user, Entry group, String then) {
    return Finding.problem(
        device,
        "The user %s is not in its group, %s.".formatted(user, group.name()),
        "Run 'sudo usermod -aG %s %s', and %s.".formatted(group.name(), user, then));
  }

  private static Optional<Entry> byId(List<Entry> entries, String id) {
    return entries.stream().filter(entry -> entry.id().equals(id)).findFirst();
  }
}
