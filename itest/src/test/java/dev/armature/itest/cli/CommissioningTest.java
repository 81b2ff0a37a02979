package dev.armature.itest.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Home;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.Wait;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A new board on a pseudo-terminal, and no gateway yet. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class CommissioningTest {
  private final Shell shell = new Shell();
  private final Path port = Scratch.folder("port").resolve("tty");

  @Test
  void aNewUnitIsGivenItsAddressAtThePressOfItsButton() throws IOException {
    Wire wire = new Simulator().addFromClassPath().wire("bench");
    SimulatedBoard unit = wire.add("bmsd", Map.of("address", "255"));
    try (Terminal terminal = wire.openTerminal(port)) {
      Program step = shell.start("procedure bmsd assign-address " + terminal.path() + " address=3");
      step.awaitOutput("Press START/STOP");
      // A person sees it flash. A press before the offer has reached it would do nothing.
      Wait.patiently()
          .until(() -> wire.traffic().stream().anyMatch(frame -> frame.hex().contains("E6 FF A0")));
      unit.setFault("button", true);
      assertThat(Shell.ends(0, step).out()).isEqualTo("address = 3\n");
    }
  }

  @Test
  void aScanSavesNewBoardsAndLeavesTheHomesFilesAlone() {
    Home home =
        Home.empty()
            .controller("motormindc", "rover", "port = " + port)
            .controller("motormindc", "motormindc2", "port = sim");
    try (Program boards = shell.start("simulate motormindc --address 1,2 --link " + port)) {
      boards.awaitOutput("Ready");
      // Longer than a controller would wait.
      boards.type("delay 100");
      Program scan =
          shell.run(0, "scan motormindc " + port + " --baud 38400 --save --home " + home.root());
      assertThat(scan.err()).contains("Found 2 boards", "Kept ", "rover.cfg");
    }
    assertThat(home.settingsFile("motormindc", "motormindc1")).doesNotExist();
    assertThat(home.settingsFile("motormindc", "motormindc2")).hasContent("port = sim");
    assertThat(home.settingsFile("motormindc", "motormindc2-2"))
        .hasContent("port = " + port + "\nbaud = 38400\naddress = 2");
  }
}
