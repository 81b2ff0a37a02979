package dev.armature.launcher.cli.report;

import dev.armature.internal.support.Labels;
import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.GatewayChoice;
import dev.armature.launcher.cli.output.Overview;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.cli.output.TextTable;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import dev.armature.launcher.doctor.Doctor;
import dev.armature.launcher.doctor.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;

@Command(
    description = {
      "Checks this machine for what keeps boards from working, with remedies.",
      "It looks at groups, a console on the UART, adapter latency, GPIO chips and the gateway."
          + " It changes nothing, and exits with 1 if it finds a problem."
    },
    footer = "  armature doctor")
public final class DoctorCommand extends ClientCommand {
  private static final String GATEWAY = "gateway";

  @Override
  protected void run(Printer out) {
    List<Finding> findings = new ArrayList<>(Doctor.examine(GatewayChoice.ROOT));
    findings.addAll(gatewayFindings());
    out.result(
        JsonValue.array(findings.stream().map(DoctorCommand::json).toList()),
        () -> lines(findings));
    long problems = findings.stream().filter(each -> each.level() == Finding.Level.PROBLEM).count();
    out.note(problems == 1 ? "1 problem." : (problems == 0 ? "No" : problems) + " problems.");
    if (problems > 0) {
      exit = Exit.FAILED;
    }
  }

  private List<Finding> gatewayFindings() {
    try {
      Optional<ApiClient> api = gateway.find();
      if (api.isEmpty()) {
        return List.of(Finding.note(GATEWAY, "None was found.", gateway.notFound().detail()));
      }
      List<Finding> findings = new ArrayList<>();
      List<String> troubles = Overview.of(api.get()).troubles();
      findings.add(Finding.ok(GATEWAY, "It answers at " + api.get().target() + "."));
      troubles.forEach(
          trouble -> findings.add(Finding.problem(GATEWAY, "It needs attention.", trouble)));
      return findings;
    } catch (Failure failure) {
      return List.of(Finding.problem(GATEWAY, "It cannot be asked.", failure.detail()));
    }
  }

  private static JsonValue json(Finding finding) {
    return JsonValue.object()
        .with("level", Labels.of(finding.level()))
        .with("subject", finding.subject())
        .with("message", finding.message())
        .with("remedy", finding.remedy().isEmpty() ? null : finding.remedy());
  }

  private static List<String> lines(List<Finding> findings) {
    TextTable table = new TextTable();
    for (Finding finding : findings) {
      table.row(Labels.of(finding.level()), finding.subject() + ": " + finding.message());
      if (!finding.remedy().isEmpty()) {
        table.row("", finding.remedy());
      }
    }
    return table.lines();
  }
}
