package dev.armature.runtime.events;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.gateway.Diagnostics.Entry.Kind;
import dev.armature.internal.support.Labels;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The record of who started and stopped what, and why. Bounded and thread-safe. */
public final class Journal {
  private static final int KEPT = 1000;
  private static final long SAME_RUN_MILLIS = 2000;

  /** The newest of a run of lines that are folded into one. */
  private record Latest(long millis, Supplier<String> text, int repeats) {}

  private static final class Line {
    final long sequence;
    final Client client;
    final String subject;
    final Kind kind;
    final Object run;
    volatile Latest latest;

    Line(long sequence, Client client, String subject, Kind kind, Object run, Latest first) {
      this.sequence = sequence;
      this.client = client;
      this.subject = subject;
      this.kind = kind;
      this.run = run;
      this.latest = first;
    }

    Diagnostics.Entry entry() {
      Latest now = latest;
      return new Diagnostics.Entry(
          sequence,
          Instant.ofEpochMilli(now.millis),
          client,
          subject,
          kind,
          now.text.get(),
          now.repeats);
    }
  }

  private final Deque<Line> lines = new ArrayDeque<>();
  private final Map<String, Line> newest = new HashMap<>();
  private final Map<StopCause, Long> stops = new EnumMap<>(StopCause.class);
  private long sequence;

  /** Adds a line about something that neither moves nor stops a shaft. */
  public void add(Client client, String subject, String text) {
    add(client, subject, Kind.OTHER, text);
  }

  /** Adds a line; one that repeats the subject's last is folded into it. */
  public void add(Client client, String subject, Kind kind, String text) {
    add(client, subject, kind, text, () -> text);
  }

  /**
   * Adds a line whose text is written when it is read.
   *
   * @param run equal for lines that are folded into one, as a joystick's stream must be, or it
   *     would wash all else out
   */
  public synchronized void add(
      Client client, String subject, Kind kind, Object run, Supplier<String> text) {
    long now = System.currentTimeMillis();
    Line line = newest.get(subject);
    if (line == null
        || !line.run.equals(run)
        || !line.client.equals(client)
        || now - line.latest.millis > SAME_RUN_MILLIS) {
      if (lines.size() == KEPT) {
        Line oldest = lines.removeFirst();
        newest.remove(oldest.subject, oldest);
      }
      line = new Line(++sequence, client, subject, kind, run, new Latest(now, text, 1));
      lines.addLast(line);
      newest.put(subject, line);
    } else {
      line.latest = new Latest(now, text, line.latest.repeats + 1);
    }
  }

  /** Records and counts a stop. */
  public synchronized void stopped(Client client, String subject, StopCause cause, String text) {
    stops.put(cause, stops.getOrDefault(cause, 0L) + 1);
    add(client, subject, Kind.STOP, text);
  }

  /** The texts are written without this object's lock, which a stop needs. */
  public List<Diagnostics.Entry> entries() {
    List<Line> copy;
    synchronized (this) {
      copy = List.copyOf(lines);
    }
    return copy.stream().map(Line::entry).toList();
  }

  public synchronized Map<String, Long> stops() {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (StopCause cause : StopCause.values()) {
      counts.put(Labels.of(cause), stops.getOrDefault(cause, 0L));
    }
    return counts;
  }
}
