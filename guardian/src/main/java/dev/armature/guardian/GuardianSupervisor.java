package dev.armature.guardian;

import dev.armature.guardian.process.PipeProtocol;
import dev.armature.guardian.process.StopScript;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.internal.support.Threads;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one guardian process running, and sends it the beats and the stop plans. Only this class's
 * own thread writes to the pipe, so a stuck pipe cannot hold up the runtime's time-outs.
 */
final class GuardianSupervisor implements Guardian, Safeguard {
  private static final Logger LOG = LoggerFactory.getLogger(GuardianSupervisor.class);

  /**
   * A guardian answers every message. Once it has started, this many without answer mean a hang.
   */
  private static final int MOST_UNANSWERED = 50;

  private static final long SLOWEST_RESTART_MILLIS = 5000;

  private final ProcessBuilder command;
  private final Runnable onActed;
  private final Thread thread = Threads.daemon("armature-guardian", this::supervise);
  private List<StopScript> scripts = List.of();
  private boolean scriptsPending;
  private boolean beatPending;
  private boolean closed;

  /**
   * The beats since the last answer. Beats are counted, so that a pause of the JVM is no failure.
   */
  private final AtomicInteger beatsUnanswered = new AtomicInteger();

  /** Starts a guardian, and runs {@code onActed} whenever it has stopped the motors in a freeze. */
  GuardianSupervisor(ProcessBuilder command, Runnable onActed) {
    this.command = command;
    this.onActed = onActed;
    thread.start();
  }

  @Override
  public synchronized void update(List<Plan> plans) {
    scripts = plans.stream().map(GuardianSupervisor::script).toList();
    scriptsPending = true;
    notifyAll();
  }

  private static StopScript script(Plan plan) {
    return new StopScript(
        plan.address(),
        plan.baud(),
        plan.need() != Need.IDLE,
        plan.need() == Need.OWED,
        plan.frames().stream()
            .map(frame -> new StopScript.Step(frame.bytes(), frame.pause().toNanos()))
            .toList());
  }

  @Override
  public synchronized void beat() {
    beatsUnanswered.incrementAndGet();
    beatPending = true;
    notifyAll();
  }

  @Override
  public List<Concern> concerns() {
    return beatsUnanswered.get() <= MOST_UNANSWERED
        ? List.of()
        : List.of(
            new Concern(
                "guardian",
                true,
                "The guardian's process does not answer, so motors would keep running if the gateway were killed. Look in the log for why it does not start."));
  }

  /** Ends the guardian, with nothing sent to any port. */
  void close() {
    synchronized (this) {
      update(List.of());
      closed = true;
    }
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void supervise() {
    long delay = 0;
    try {
      while (sleepUnlessClosed(delay)) {
        long started = System.nanoTime();
        try {
          feed(command.start());
          return;
        } catch (IOException e) {
          boolean lasted = System.nanoTime() - started > TimeUnit.SECONDS.toNanos(1);
          delay = lasted ? 0 : Math.min(2 * delay + 50, SLOWEST_RESTART_MILLIS);
          LOG.warn("The guardian process was lost ({}). Starting another.", e.getMessage());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean sleepUnlessClosed(long millis) throws InterruptedException {
    Thread.sleep(millis);
    synchronized (this) {
      scriptsPending = true;
      return !closed;
    }
  }

  /** Returns once closed, and throws if the process is lost. */
  private void feed(Process process) throws IOException, InterruptedException {
    DataOutputStream out = new DataOutputStream(process.getOutputStream());
    InputStream answers = process.getInputStream();
    boolean answering = false;
    int unanswered = 0;
    try {
      for (boolean more = true; more; ) {
        more = writeNext(out);
        out.flush();
        if (readAnswers(answers)) {
          answering = true;
          beatsUnanswered.set(0);
          unanswered = 0;
        } else if (answering && ++unanswered > MOST_UNANSWERED) {
          throw new IOException("it stopped answering");
        }
      }
      out.close();
    } catch (IOException e) {
      // Killed first: were its input to end while it lives, it would take the gateway for dead.
      process.toHandle().destroyForcibly();
      process.waitFor();
      throw e;
    }
  }

  /** Waits for a message and writes it, and returns whether more will follow. */
  private boolean writeNext(DataOutputStream out) throws IOException, InterruptedException {
    Optional<List<StopScript>> news;
    boolean last;
    synchronized (this) {
      while (!scriptsPending && !beatPending) {
        wait();
      }
      news = scriptsPending ? Optional.of(scripts) : Optional.empty();
      last = closed;
      scriptsPending = false;
      beatPending = false;
    }
    if (news.isPresent()) {
      PipeProtocol.writeScripts(out, news.get());
    } else {
      out.write(PipeProtocol.BEAT);
    }
    return !last;
  }

  private boolean readAnswers(InputStream answers) throws IOException {
    byte[] news = answers.readNBytes(answers.available());
    for (byte each : news) {
      if (each == PipeProtocol.ACTED) {
        onActed.run();
      }
    }
    return news.length > 0;
  }
}
