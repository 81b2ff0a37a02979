package dev.armature.itest.safety.soak;

import dev.armature.internal.gateway.Action;
import dev.armature.simulator.Simulator;
import java.util.Dictionary;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/**
 * The fault soak, as a bundle in the gateway. The buses play their own rounds in parallel, and from
 * time to time one round together. It prints its verdict.
 */
@Component(service = {})
public final class Soak {
  /** The most faults between two rounds of the whole gateway. */
  private static final int LONGEST_PHASE = 400;

  private final BundleContext context;
  private final Tally faults = new Tally();

  /** Takes no references, since it must outlive the bundles that it stops. */
  @Activate
  public Soak(BundleContext context) {
    this.context = context;
    new Thread(this::report, "soak").start();
  }

  private void report() {
    Dictionary<String, String> headers = context.getBundle().getHeaders();
    try {
      String summary =
          run(
              Long.parseLong(headers.get("Soak-Seed")),
              Integer.parseInt(headers.get("Soak-Faults")));
      System.out.println("Soak passed: " + summary);
    } catch (RuntimeException e) {
      e.printStackTrace();
      System.out.println("Soak failed after " + faults.total() + " faults: " + e.getMessage());
    }
  }

  private String run(long seed, int wanted) {
    long began = System.nanoTime();
    Dice dice = new Dice(seed);
    GatewayHost host = new GatewayHost(context);
    StateFolder state = new StateFolder(host.home());
    try (Buses buses = wireUp(host, dice)) {
      GatewayRounds together = new GatewayRounds(host, state, buses, dice, faults);
      buses.inParallel(each -> each.awaitRest("the start"));
      int phases = Math.max(together.kinds(), wanted / LONGEST_PHASE);
      for (int phase = 1; phase <= phases; phase++) {
        together.playOne();
        long due = (long) wanted * phase / phases;
        buses.inParallel(
            each -> {
              while (faults.total() < due && !buses.hasFailed()) {
                each.playOne();
              }
            });
      }
      return "%d faults %s in %d s, %d commands carried out, %d sure positions right, driven %s, a motor run in secret caught %s"
          .formatted(
              faults.total(),
              faults,
              TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began),
              buses.all.stream().mapToInt(each -> each.clients.accepted()).sum(),
              buses.all.stream().mapToInt(each -> each.positions.compared()).sum(),
              buses.all.stream()
                  .filter(each -> each.bus.shafts.stream().anyMatch(WatchedShaft::wasSeenDriven))
                  .map(each -> each.bus.type)
                  .toList(),
              catchesSecretMotion(buses.all.get(0)));
    }
  }

  private Buses wireUp(GatewayHost host, Dice dice) {
    Simulator simulator = host.takeOverSimulator();
    return new Buses(
        BoardSpec.ALL.stream()
            .collect(Collectors.groupingBy(BoardSpec::type, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(specs -> new TestBus(specs, host, simulator, new Dice(dice.nextLong())))
            .map(bus -> new BusRounds(bus, faults))
            .toList());
  }

  /** Shows that the watch can fail: starts a motor that has not been allowed to move. */
  private static boolean catchesSecretMotion(BusRounds rounds) {
    WatchedShaft shaft = rounds.bus.shafts.get(0);
    Waits.until(
        "secret motion to be caught",
        () -> {
          rounds.clients.confirm(Clients.OPERATOR, shaft.device(), Action.power(0.1));
          return shaft.violation().isPresent();
        });
    return shaft.violation().orElseThrow().contains("moves after");
  }
}
