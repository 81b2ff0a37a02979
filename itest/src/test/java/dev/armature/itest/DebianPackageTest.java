package dev.armature.itest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Installs the .deb with dpkg into a copy-on-write view of this machine, which stays as it is. */
@Tag("slow")
class DebianPackageTest {
  private static final String UNIT = "/lib/systemd/system/armature.service";
  private static final String HOME = "/var/lib/armature";
  private static final String SETTINGS = HOME + "/deploy/armature.motormindc-rover.cfg";

  /** The tests' Java need not be one that dpkg knows of. */
  private static final String INSTALL = "dpkg --force-depends --install ";

  private final Path folder = Scratch.folder("root");

  @BeforeEach
  void makeScratchRoot() throws IOException {
    SystemPackages.require("adduser", "init-system-helpers", "util-linux");
    Path deb =
        Checkout.root().resolve("launcher/target/armature_" + Checkout.version() + "_all.deb");
    Files.copy(deb, Files.createDirectory(folder.resolve("changes")).resolve("armature.deb"));
    Program trial = startInside("true");
    if (trial.awaitExit() != 0) {
      SystemPackages.unavailable("This test needs root and an overlay mount: " + trial.err());
    }
  }

  @AfterEach
  void deleteWhatRootWrote() {
    List<String> delete = List.of("rm", "-rf", "--one-file-system", folder.toString());
    Program.start(new ProcessBuilder(SystemPackages.asRoot(delete))).awaitExit();
  }

  @Test
  void installsRunsUnprivilegedAndKeepsItsHomeThroughUpgradeAndPurge() {
    inside(INSTALL + "/armature.deb");
    assertThat(inside("id -nG armature").split(" ")).contains("armature", "dialout", "gpio");
    assertThat(inside("readlink /etc/systemd/system/multi-user.target.wants/armature.service"))
        .endsWith(UNIT);

    try (Program first = startService()) {
      first.awaitOutput("Armature is ready");
    }
    assertThat(inside("stat -c '%U %a' " + HOME + "/data/admin.password"))
        .isEqualTo("armature 600");
    String password = inside("cat " + HOME + "/data/admin.password");
    inside("echo 'port = sim' > " + SETTINGS);

    inside(
        "dpkg-deb --raw-extract /armature.deb /next"
            + " && sed -i 's/^Version: .*/&+next/' /next/DEBIAN/control"
            + " && dpkg-deb -Znone --build /next /next.deb && "
            + (INSTALL + "/next.deb"));
    assertThat(inside("dpkg-query --show armature")).endsWith("+next");
    try (Gateway upgraded = new Gateway(startService(), Home.empty())) {
      Http http = Http.at(upgraded.address()).as("admin", password);
      Wait.patiently()
          .until(
              () -> http.get("/api/v1/controllers/rover").json().path("state").asText(),
              "online"::equals);
    }

    inside("dpkg --purge armature && test ! -e /usr/share/armature && test ! -L /usr/bin/armature");
    assertThat(inside("cat " + SETTINGS)).isEqualTo("port = sim");
  }

  @Test
  void anUpgradeLeavesADisabledServiceRunningOnlyIfItRanBefore() {
    inside(INSTALL + "/armature.deb && rm /etc/systemd/system/*.wants/armature.service");
    // With Debian's own helpers, around a systemctl that knows one disabled unit.
    String script =
        """
        rm -f /usr/sbin/policy-rc.d /usr/bin/systemctl /bin/systemctl && mkdir -p /run/systemd/system
        cat > /usr/bin/systemctl <<'END' && chmod +x /usr/bin/systemctl
        #!/bin/sh
        case " $* " in
          *" is-enabled "*) echo disabled; exit 1 ;;
          *" is-active "*) test -e /run/running ;;
          *" start "*) touch /run/running; echo start >> /run/calls ;;
          *" stop "*) rm -f /run/running; echo stop >> /run/calls ;;
        esac
        END
        touch /run/running && %1$s && rm -f /run/running && %1$s && cat /run/calls
        """;
    assertThat(inside(script.formatted(INSTALL + "/armature.deb >&2")).lines())
        .containsExactly("stop", "start", "stop");
  }

  /** Runs the unit's command as the unit's user, as systemd would, but on a free port. */
  private Program startService() {
    String user = inside("sed -n 's/^User=//p' " + UNIT);
    String command = inside("sed -n 's/^ExecStart=//p' " + UNIT);
    return startInside(
        "exec setpriv --no-new-privs --init-groups --reuid %s --regid %s env JAVA_HOME='%s' %s --port 0"
            .formatted(user, user, System.getProperty("java.home"), command));
  }

  private String inside(String script) {
    Program program = startInside(script);
    assertThat(program.awaitExit()).as("%s", program).isZero();
    return program.out().strip();
  }

  private Program startInside(String script) {
    Path helper = Checkout.root().resolve("itest/src/test/sh/scratch-root.sh");
    List<String> command =
        List.of(
            "unshare", "--mount", "sh", helper.toString(), folder.toString(), "sh", "-c", script);
    return Program.start(new ProcessBuilder(SystemPackages.asRoot(command)));
  }
}
