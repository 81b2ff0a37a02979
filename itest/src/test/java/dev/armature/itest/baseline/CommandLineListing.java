package dev.armature.itest.baseline;

import dev.armature.itest.Distribution;
import dev.armature.itest.Home;
import dev.armature.itest.Program;
import dev.armature.itest.Wait;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Lists the commands and their flags, and the exit status of each kind of ending. */
final class CommandLineListing {
  /** The completion script has such a function for each command, made from its real parser. */
  private static final Pattern FUNCTION =
      Pattern.compile(
          "(?s)function _picocli_(\\w+)\\(\\).*?commands=\"(.*?)\".*?flag_opts=\"(.*?)\".*?arg_opts=\"(.*?)\"");

  private CommandLineListing() {}

  static List<String> commandsAndFlags() {
    String script = Distribution.shipped().run("completion").out();
    List<String> lines = new ArrayList<>();
    for (MatchResult function : FUNCTION.matcher(script).results().toList()) {
      // A function's name has no hyphens, so the flags of move-to are listed under moveto.
      String command = function.group(1).replace('_', ' ');
      words(function.group(2)).forEach(name -> lines.add(command + " has the command " + name));
      words(function.group(3)).forEach(flag -> lines.add(command + " " + flag));
      words(function.group(4)).forEach(flag -> lines.add(command + " " + flag + " VALUE"));
    }
    return lines;
  }

  private static List<String> words(String quoted) {
    return Pattern.compile("[^' ]+").matcher(quoted).results().map(MatchResult::group).toList();
  }

  static List<String> exitStatuses(BaselineGateway running) {
    Home home = running.gateway().home();
    List<String> lines = new ArrayList<>();
    lines.add(ending("done", start(home, "power left 0")));
    Home wrong = Home.empty().gatewaySettings("http.prot = 1");
    String file = wrong.root().resolve("armature.cfg").toString();
    lines.add(ending("check finds a mistake", Distribution.shipped().start("check", file)));
    lines.add(ending("unknown option", start(home, "status --nonsense")));
    lines.add(ending("value out of range", start(home, "power left 7")));
    lines.add(ending("no gateway", start(Home.empty(), "status")));
    ProcessBuilder viewer =
        Distribution.shipped()
            .command("power", "left", "0", "--url", running.gateway().address().toString());
    viewer.environment().put("ARMATURE_TOKEN", running.token("viewer"));
    lines.add(ending("role may not", Program.start(viewer)));
    lines.add(ending("board offline", start(home, "operation unplugged read-registers")));

    for (String signal : List.of("HUP", "INT", "TERM")) {
      Program power = startMotor(running);
      power.signal(signal);
      lines.add(ending("SIG" + signal, power));
    }
    Program power = startMotor(running);
    running.api().put("/estop", Map.of()).ok();
    lines.add(ending("motion ended early", power));
    lines.add(ending("emergency stop is latched", start(home, "power left 0.5")));
    return lines;
  }

  private static Program startMotor(BaselineGateway running) {
    Wait.patiently().until(() -> !running.rover().shaft("motor1").isDriven());
    Program power = start(running.gateway().home(), "power left 0.5 --timeout 1m");
    Wait.patiently().until(() -> running.rover().shaft("motor1").isDriven());
    return power;
  }

  private static Program start(Home home, String words) {
    ProcessBuilder command = Distribution.shipped().command(words.split(" "));
    command.command().addAll(List.of("--home", home.root().toString()));
    return Program.start(command);
  }

  private static String ending(String cause, Program program) {
    return program.awaitExit() + " " + cause;
  }
}
