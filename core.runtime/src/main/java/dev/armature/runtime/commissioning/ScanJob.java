package dev.armature.runtime.commissioning;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.Probe;
import dev.armature.internal.gateway.Commissioning;
import dev.armature.internal.gateway.Commissioning.State;
import dev.armature.runtime.bus.DriverContext;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.lifecycle.Registry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Looks for one type's boards on a port, a probe in each task. */
final class ScanJob extends PortJob {
  /** Some boards act on these bytes wherever they occur, and a person can pick the wrong type. */
  private static final Set<Integer> UNFRAMED_COMMANDS = Set.of(0xA0, 0xA1, 0xA4);

  /**
   * The further time that all the probes share. Each is sent once, so a reply that a busy host or a
   * slow link holds up would hide its board. A simulated port's replies cannot be held up.
   */
  private static final Duration SPARE = Duration.ofSeconds(2);

  /** One probe to send. */
  record Question(int baud, int address, Exchange<String> exchange, boolean risky) {}

  private final Registry registry;
  private final boolean addressed;
  private final Deque<Question> questions = new ArrayDeque<>();

  ScanJob(long id, Place place, Registry registry, List<Question> all, boolean everyAddress) {
    super(id, "scan", place);
    this.registry = registry;
    this.addressed = place.driver().schema().keys().contains("address");
    // A probe may clear a counter, so boards that are already online are not asked.
    Set<String> known = new HashSet<>();
    for (LiveBoard board : bus.boards) {
      if (board.isOnline()) {
        String address = board.endpoint.settings().getOrDefault("address", "");
        known.add(address);
        found.add(
            new Commissioning.Found(
                board.name(), true, "online", settings(wire.firstBaud(), address)));
      }
    }
    for (Question question : all) {
      if (question.risky && !everyAddress) {
        skipped.add(question.address);
      } else if (!known.contains(address(question))) {
        questions.add(question);
      }
    }
    total = questions.size();
  }

  /** Asks the driver for every probe. This runs driver code. */
  static List<Question> questions(Probe probe, List<Integer> bauds) {
    List<Question> questions = new ArrayList<>();
    for (int baud : bauds) {
      for (int address : probe.addresses()) {
        Exchange<String> exchange = probe.ask(address);
        boolean risky = false;
        for (byte each : exchange.request()) {
          risky |=
              UNFRAMED_COMMANDS.contains(each & 0xFF) && !probe.neededBytes().contains(each & 0xFF);
        }
        questions.add(new Question(baud, address, exchange, risky));
      }
    }
    return questions;
  }

  @Override
  void proceed() {
    Question next = questions.peek();
    if (isCancelled()) {
      finish(State.CANCELLED, "Cancelled.");
    } else if (next == null) {
      finish(
          State.DONE,
          found.isEmpty()
              ? "No board answered. Check its power, the wiring and the type."
              : "Found " + found.size() + (found.size() == 1 ? " board." : " boards."));
    } else {
      message = "Trying address " + next.address + " at " + next.baud + " baud.";
      bus.scheduler.setJobTask(() -> new Asking(next));
    }
  }

  private String address(Question question) {
    return addressed ? Integer.toString(question.address) : "";
  }

  private Map<String, String> settings(int baud, String address) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("port", endpoint.location());
    settings.put("baud", Integer.toString(baud));
    if (addressed) {
      settings.put("address", address);
    }
    return Collections.unmodifiableMap(settings);
  }

  private void add(Question question, String description) {
    String address = address(question);
    Optional<String> configured =
        bus.boards.stream()
            .filter(board -> address.equals(board.endpoint.settings().getOrDefault("address", "")))
            .map(LiveBoard::name)
            .findFirst();
    Set<String> taken = new HashSet<>(registry.controllerNames());
    found.forEach(each -> taken.add(each.name()));
    String name = endpoint.type() + address;
    for (int suffix = 2; taken.contains(name); suffix++) {
      name = endpoint.type() + address + "-" + suffix;
    }
    found.add(
        new Commissioning.Found(
            configured.orElse(name),
            configured.isPresent(),
            description,
            settings(question.baud, address)));
  }

  private final class Asking extends JobTask {
    private final Question question;
    private final boolean alone = bus.boards.isEmpty();
    private volatile Optional<String> answer = Optional.empty();

    Asking(Question question) {
      this.question = question;
    }

    @Override
    protected void run() throws IOException {
      wire.open(endpoint);
      if (alone && wire.baud() != question.baud) {
        wire.switchBaud(question.baud);
      }

      // A garbled reply means that something is there, so it gets a second chance.
      for (int attempt = 0; attempt < 2 && answer.isEmpty(); attempt++) {
        try {
          watch(() -> answer = Optional.of(DriverContext.SERIAL.exchange(question.exchange)));
        } catch (NoReplyException e) {
          wire.assumeQuiet();
          return;
        } catch (BadReplyException e) {
          answer = Optional.empty();
        }
      }
    }

    @Override
    protected void end(@Nullable Throwable failure) {
      if (failure == null) {
        questions.remove();
        done++;
        answer.ifPresent(description -> add(question, description));
      }
      if (failure == null || failure instanceof OvertakenException) {
        proceed();
      } else {
        fail(failure);
      }
    }

    @Override
    public long spareNanos() {
      return wire.address().isPresent() ? SPARE.toNanos() / total : 0;
    }

    @Override
    public int attempts() {
      return 1;
    }
  }
}
