package dev.armature.deploy.jars;

import dev.armature.deploy.jars.InstalledJar.Kind;
import dev.armature.deploy.jars.InstalledJars.Refusal;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Deployment.Rejection;
import dev.armature.internal.gateway.JarView;
import dev.armature.internal.gateway.JarView.State;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.internal.hosting.HostedBundles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;

/** Tells what each jar is doing, and whose code is at fault. It takes no lock. */
public final class JarReport implements Safeguard {
  private final InstalledJars jars;
  private final BundleInstaller bundles;
  private final BundleStartCheck startCheck;
  private final HostedBundles host;
  private final LastGoodJars lastGood;
  private final ShippedJars shipped;

  JarReport(JarStarter parts, HostedBundles host, ShippedJars shipped) {
    this.jars = parts.jars();
    this.bundles = parts.bundles();
    this.startCheck = parts.startCheck();
    this.lastGood = parts.lastGood();
    this.host = host;
    this.shipped = shipped;
  }

  public List<JarView> views() {
    List<JarView> views = new ArrayList<>();
    Map<Long, String> faults = host.faults();
    for (InstalledJar each : jars.all().distinct().toList()) {
      if (each.bundle.getState() != Bundle.UNINSTALLED) {
        views.add(view(each, faults.getOrDefault(each.id(), "")));
      }
    }
    jars.refusals.forEach(
        (file, why) -> {
          if (jars.waiting.stream().noneMatch(each -> each.file.equals(file))) {
            views.add(absent(file, why, State.REJECTED, rollBackTo(file)));
          }
        });
    shipped.removed().forEach((file, version) -> views.add(removed(file, version)));
    views.sort(Comparator.comparing(JarView::file));
    return views;
  }

  private static JarView removed(String file, String version) {
    Refusal why = new Refusal(-1, "", version, "It was removed. Roll it back to use it.", false);
    return absent(file, why, State.REMOVED, version);
  }

  private static JarView absent(String file, Refusal why, State state, String rollBackTo) {
    return new JarView(
        file, why.bundle(), why.version(), -1, List.of(), state, why.message(), rollBackTo);
  }

  private JarView view(InstalledJar copy, String fault) {
    Refusal refusal = jars.refusals.get(copy.file);
    State state = state(copy, refusal != null);
    String message =
        switch (state) {
          case WAITING -> refusal == null ? "" : refusal.message();
          case STOPPED -> "It was stopped or disabled on the console. Start it there.";
          case STANDING_BY -> "Another version of it serves.";
          default -> fault;
        };
    return new JarView(
        copy.file,
        copy.name(),
        copy.bundle.getVersion().toString(),
        copy.id(),
        copy.types,
        state,
        message,
        rollBackTo(copy.file));
  }

  private State state(InstalledJar copy, boolean refused) {
    if (!jars.running.contains(copy)) {
      return refused && !copy.busy ? State.WAITING : State.STARTING;
    }
    boolean isDriver = copy.kind == Kind.DRIVER;
    if (copy.bundle.getState() != Bundle.ACTIVE || (isDriver && host.types(copy.id()).isEmpty())) {
      return State.STOPPED;
    }
    if (!isDriver) {
      return State.RUNNING;
    }
    return host.serves(copy.id()) ? State.SERVING : State.STANDING_BY;
  }

  private String rollBackTo(String file) {
    return lastGood.before(file, jars).map(JarInfo::version).orElse("");
  }

  /** Returns these rejections, and one for each jar that is in use but blocks or throws. */
  public List<Rejection> withFaults(List<Rejection> rejections) {
    Map<String, String> reasons = new TreeMap<>();
    Stream.of(
            rejections.stream(),
            jars.running.stream()
                .flatMap(each -> failure(each).map(why -> new Rejection(each.file, why))),
            host.faults().entrySet().stream()
                .map(each -> new Rejection(bundles.fileName(each.getKey()), each.getValue())))
        .flatMap(each -> each)
        .forEach(each -> reasons.merge(each.file(), each.message(), (a, b) -> a + " " + b));
    return reasons.entrySet().stream()
        .map(each -> new Rejection(each.getKey(), each.getValue()))
        .toList();
  }

  /** Tells of an application's component that has failed since its jar was accepted. */
  private Stream<String> failure(InstalledJar copy) {
    String text = "The bundle %s has a component that fails as it starts: %s";
    return copy.kind == Kind.APPLICATION
        ? startCheck.activationFailure(copy.bundle).stream()
            .map(why -> text.formatted(copy.title(), why))
        : Stream.empty();
  }

  /** The runtime reports the faults that it sees itself. */
  @Override
  public List<Concern> concerns() {
    List<Concern> concerns = new ArrayList<>();
    jars.refusals.forEach(
        (file, why) -> {
          if (why.codeFailed()) {
            concerns.add(Concern.ofBundle(why.bundle(), file + " is not used. " + why.message()));
          }
        });
    for (InstalledJar each : jars.running) {
      failure(each).forEach(why -> concerns.add(Concern.ofBundle(each.name(), why)));
    }
    return concerns;
  }
}
