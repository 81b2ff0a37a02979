package dev.armature.itest.safety.soak;

import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.simulator.Simulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Dictionary;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * The fault soak, as a bundle in the gateway. Each bus has a thread that plays rounds: commands and
 * faults in a seeded order, and then one of the things after which nothing may move.
 */
@Component(service = {})
public final class Soak {
  private static final List<String> TYPES =
      List.of("bmsd", "gertbot", "motormindc", "servo8", "supermodified");
  private static final Client OPERATOR = new Client("soak", "operator");

  private final BundleContext context;
  private final Gateway gateway;
  private final Deployment deployment;
  private final Simulator simulator;
  private final Judge judge = new Judge();
  private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();
  private final List<Player> players = new ArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Rounds on single buses share it; a round with the emergency stop has it alone. */
  private final ReadWriteLock stage = new ReentrantReadWriteLock(true);

  private volatile boolean over;

  private record Player(Lane lane, Mishaps mishaps, Random dice) {}

  private interface Part {
    void play(Player player) throws Exception;
  }

  @Activate
  public Soak(
      BundleContext context,
      @Reference Gateway gateway,
      @Reference Deployment deployment,
      @Reference Simulator simulator) {
    this.context = context;
    this.gateway = gateway;
    this.deployment = deployment;
    this.simulator = simulator;
    threads.execute(this::report);
  }

  private void report() {
    try {
      Dictionary<String, String> headers = context.getBundle().getHeaders();
      run(Long.parseLong(headers.get("Soak-Seed")), Integer.parseInt(headers.get("Soak-Faults")));
    } catch (Exception e) {
      over = true;
      e.printStackTrace(System.out);
      List<String> stories = players.stream().map(player -> player.lane.story()).toList();
      System.out.println("Soak failed after " + faults() + " faults: " + e + " " + stories);
    } finally {
      threads.shutdown();
    }
  }

  private void run(long seed, int faults) throws Exception {
    Random dice = new Random(seed);
    for (String type : TYPES) {
      Random own = new Random(dice.nextLong());
      Lane lane = new Lane(type, gateway, simulator, judge, own);
      players.add(new Player(lane, new Mishaps(lane, driver(type), deployment, own, counts), own));
    }
    threads.execute(this::watch);
    Future<?> emergencies = threads.submit(this::emergencies);
    forAll(
        player -> {
          while (!over && faults() < faults) {
            stage.readLock().lock();
            try {
              if (!over) {
                round(player);
              }
            } catch (IllegalStateException e) {
              // While this thread has the stage, so that no later round blurs the story.
              over = true;
              throw e;
            } finally {
              stage.readLock().unlock();
            }
          }
        });
    over = true;
    emergencies.get();
    if (!judge.violations().isEmpty()) {
      throw new IllegalStateException(judge.violations().toString());
    }
    int commands = players.stream().mapToInt(player -> player.lane.accepted()).sum();
    System.out.printf(
        "Soak passed: %d faults %s, %d commands carried out, driven %s, a motor run on the sly caught %s%n",
        faults(), new TreeMap<>(counts), commands, judge.typesSeenDriven(), catchesARogue());
  }

  private Bundle driver(String type) {
    return Stream.of(context.getBundles())
        .filter(each -> ("dev.armature.driver." + type).equals(each.getSymbolicName()))
        .findFirst()
        .orElseThrow();
  }

  private long faults() {
    return counts.values().stream().mapToLong(LongAdder::sum).sum();
  }

  private void watch() {
    while (!over) {
      judge.look();
      if (!judge.violations().isEmpty()) {
        over = true;
      }
      LockSupport.parkNanos(3_000_000);
    }
  }

  private void forAll(Part part) throws Exception {
    List<Callable<Player>> jobs = new ArrayList<>();
    for (Player player : players) {
      jobs.add(
          () -> {
            boolean failed = true;
            try {
              part.play(player);
              failed = false;
              return player;
            } finally {
              if (failed) {
                over = true;
              }
            }
          });
    }
    for (Future<Player> job : threads.invokeAll(jobs)) {
      job.get();
    }
  }

  private static void turmoil(Player player, Lifetime lifetime, boolean mayMove) throws Exception {
    player.lane.command(lifetime, mayMove);
    for (int left = 2 + player.dice.nextInt(7); left > 0; left--) {
      LockSupport.parkNanos(player.dice.nextInt(40_000_000));
      if (player.dice.nextInt(5) < 2) {
        player.mishaps.strike();
      } else {
        player.lane.command(lifetime, mayMove);
      }
    }
  }

  private void round(Player player) throws Exception {
    Lane lane = player.lane;
    int ending = player.dice.nextInt(4);
    Lifetime lifetime =
        ending == 0
            ? new Lifetime.Timeout(Duration.ofMillis(20 + player.dice.nextInt(200)))
            : Lifetime.Fixed.UNTIL_STOPPED;
    turmoil(player, lifetime, true);
    switch (ending) {
      case 0 -> lane.note("waiting for the time-outs");
      case 1 -> lane.stopEach();
      case 2 -> lane.abandon();
      default -> {
        lane.awaitCommands();
        player.mishaps.disconnect();
      }
    }
    lane.awaitCommands();
    player.mishaps.heal();
    lane.awaitRest(
        List.of("a time-out", "a stop", "the loss of its owner", "a reconnect").get(ending));
  }

  private Void emergencies() throws Exception {
    do {
      Thread.sleep(2000);
      stage.writeLock().lock();
      try {
        if (!over) {
          emergency();
        }
      } finally {
        stage.writeLock().unlock();
      }
      for (int rest = 0; rest < 80 && !over; rest++) {
        Thread.sleep(100);
      }
    } while (!over);
    return null;
  }

  private void emergency() throws Exception {
    forAll(player -> turmoil(player, Lifetime.Fixed.UNTIL_STOPPED, true));
    gateway.trip(OPERATOR, "soak").join();
    forAll(
        player -> {
          player.lane.awaitCommands();
          player.mishaps.heal();
          player.lane.awaitRest("the emergency stop");
          turmoil(player, Lifetime.Fixed.UNTIL_STOPPED, false);
          player.lane.awaitCommands();
          player.mishaps.heal();
          player.lane.awaitRest("the emergency stop");
        });
    gateway.resetEmergencyStop(OPERATOR);
    Thread.sleep(100);
  }

  /** Shows that the judge can fail: starts a motor without telling it. */
  private boolean catchesARogue() {
    String device =
        gateway.devices().stream()
            .filter(each -> each.driver().equals("bmsd"))
            .findFirst()
            .orElseThrow()
            .id();
    Lane.await(
        "the judge to object",
        () -> {
          gateway
              .submit(OPERATOR, List.of(new Command(device, Action.power(0.5))))
              .exceptionally(failure -> List.of())
              .join();
          judge.look();
          return !judge.violations().isEmpty();
        });
    return judge.violations().containsKey(device);
  }
}
