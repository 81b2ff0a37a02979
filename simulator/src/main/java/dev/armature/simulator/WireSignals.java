package dev.armature.simulator;

import dev.armature.simulator.AttachedBoard.TimedReply;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;

/**
 * What a wire does to signals: it takes time, echoes, adds noise and lets senders collide. Its
 * {@link SimulatedWire} locks it.
 *
 * <p>A write is played out at once, with the times at which its bytes will arrive. So no thread has
 * to wake for each byte, and a busy machine cannot make a board late.
 */
final class WireSignals {
  private static final int RECORD = 4096;
  private static final long BITS_PER_BYTE = 10;

  private final boolean paced;
  private final InboundBytes inbound = new InboundBytes();
  private final Deque<Traffic> traffic = new ArrayDeque<>();
  private Noise noise = Noise.NONE;
  private Random random = noise.random();
  private boolean echo;
  private boolean halfDuplex;
  private int hostBaud = 9600;
  private long hostFreeAt = System.nanoTime();

  WireSignals(boolean paced) {
    this.paced = paced;
  }

  void setEcho(boolean on) {
    echo = on;
  }

  void setHalfDuplex(boolean on) {
    halfDuplex = on;
  }

  void setNoise(Noise replacement) {
    noise = replacement;
    random = replacement.random();
  }

  void setHostBaud(int baud) {
    hostBaud = baud;
  }

  InboundBytes inbound() {
    return inbound;
  }

  Deque<Traffic> traffic() {
    return traffic;
  }

  /** Carries a write of the host to the boards, and their replies back. */
  void fromHost(byte[] written, List<AttachedBoard> attachedBoards, long now) {
    long byteNanos = byteNanos(hostBaud);
    long start = hostFreeAt - now > 0 ? hostFreeAt : now;
    note(new Traffic(start, true, written.clone()));
    byte[] frame = noise.apply(written, true, random);
    hostFreeAt = start + frame.length * byteNanos;
    long at = start;
    for (byte sent : frame) {
      boolean collides = halfDuplex && inbound.disturb(at, at + byteNanos);
      if (echo && !collides) {
        inbound.add(new byte[] {sent}, at, byteNanos);
      }
      at += byteNanos;
      for (AttachedBoard attached : attachedBoards) {
        attached
            .hear(collides ? InboundBytes.garble(sent) : sent, hostBaud, paced ? at : start)
            .ifPresent(reply -> fromBoard(attached, reply, attachedBoards));
      }
    }
  }

  /** Carries what a board says to the host and to the other boards. */
  void fromBoard(AttachedBoard attached, TimedReply said, List<AttachedBoard> attachedBoards) {
    byte[] onWire = noise.apply(said.bytes(), false, random);
    byte[] frame = onWire.clone();
    if (said.baud() != hostBaud) {
      for (int i = 0; i < frame.length; i++) {
        frame[i] = InboundBytes.garble(frame[i]);
      }
    }
    // Where no collision is asked for, or none could be timed, a reply lets the write finish.
    boolean waits = !paced || (echo && !halfDuplex);
    long notBefore = waits && hostFreeAt - said.notBefore() > 0 ? hostFreeAt : said.notBefore();
    long byteNanos = byteNanos(said.baud());
    long start = attached.reserve(notBefore, frame.length * byteNanos);
    note(new Traffic(start, false, said.bytes().clone()));
    inbound.add(frame, start, byteNanos);
    for (AttachedBoard other : attachedBoards) {
      if (!other.equals(attached)) {
        other.overhear(onWire.clone(), said.baud(), start + frame.length * byteNanos);
      }
    }
  }

  /** Carries stray bytes to the host. */
  void fromNowhere(byte[] bytes, long now) {
    note(new Traffic(now, false, bytes.clone()));
    inbound.add(bytes, now, byteNanos(hostBaud));
  }

  /** A nanosecond on an unpaced wire, which keeps bytes in order and lets replies collide. */
  private long byteNanos(int baud) {
    return paced ? Math.max(1, BITS_PER_BYTE * 1_000_000_000 / baud) : 1;
  }

  private void note(Traffic entry) {
    if (traffic.size() == RECORD) {
      traffic.removeFirst();
    }
    traffic.addLast(entry);
  }
}
