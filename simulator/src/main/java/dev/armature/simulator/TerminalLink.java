package dev.armature.simulator;

import dev.armature.simulator.pty.Pty;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Keeps a link pointing at a pseudo-terminal for a wire: a new one each time it is plugged in. */
final class TerminalLink implements Terminal, SimulatedWire.Watcher {
  private static final int BUFFER = 4096;

  private final SimulatedWire wire;
  private final Path link;
  private @Nullable Pump pump;
  private boolean closed;

  private TerminalLink(SimulatedWire wire, Path link) {
    this.wire = wire;
    this.link = link;
  }

  static Terminal open(SimulatedWire wire, Path link) throws IOException {
    boolean stale = Files.isSymbolicLink(link) && !Files.exists(link);
    if (Files.exists(link, LinkOption.NOFOLLOW_LINKS) && !stale) {
      throw new IOException(link + " exists already. Remove it, or choose another path.");
    }
    TerminalLink terminal = new TerminalLink(wire, link.toAbsolutePath());
    terminal.follow();
    wire.watchers().add(terminal);
    return terminal;
  }

  @Override
  public Path path() {
    return link;
  }

  @Override
  public synchronized void wake() {
    if (pump != null) {
      pump.pty.wake();
    }
  }

  @Override
  public void plugMoved() {
    try {
      follow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    wire.watchers().remove(this);
    plugMoved();
  }

  /** Brings the terminal and the link in line with the plug. */
  private synchronized void follow() throws IOException {
    if (pump != null && (closed || !pump.plug.isIn())) {
      Pump old = pump;
      pump = null;
      try {
        Files.deleteIfExists(link);
      } finally {
        old.end();
      }
    }
    PlugState plug = wire.plug();
    if (pump == null && !closed && plug.isIn()) {
      Pty pty = Pty.open(firstBaud());
      try {
        Files.deleteIfExists(link);
        Files.createSymbolicLink(link, pty.device());
      } catch (IOException e) {
        pty.close();
        throw new IOException(
            "Cannot make the link " + link + ". Choose a folder that exists and is writable.", e);
      }
      pump = new Pump(pty, plug);
      pump.thread.start();
    }
  }

  /** The speed for a program that sets none, such as a shell. */
  private int firstBaud() {
    return wire.attachedBoards().stream()
        .filter(attached -> attached.board() instanceof SerialBoard)
        .map(attached -> attached.with(SerialBoard.class, (board, now) -> board.baud()))
        .findFirst()
        .orElse(9600);
  }

  /** The thread that carries bytes both ways. It sleeps until one comes or is due. */
  private final class Pump {
    private final Pty pty;
    private final PlugState plug;
    private final Thread thread = new Thread(this::run, "armature-terminal " + wire.name());
    private volatile boolean ending;

    Pump(Pty pty, PlugState plug) {
      this.pty = pty;
      this.plug = plug;
      thread.setDaemon(true);
    }

    private void run() {
      byte[] buffer = new byte[BUFFER];
      Pty.keepTime();
      try {
        wire.setHostBaud(pty.baud());
        while (!ending) {
          int written = pty.read(buffer, wire.nanosUntilDue());
          if (written > 0 && plug.isIn()) {
            wire.write(Arrays.copyOf(buffer, written), pty.baud());
          }
          if (wire.nanosUntilDue() == 0) {
            pty.write(buffer, wire.read(buffer, 0, () -> true));
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void end() {
      ending = true;
      pty.wake();
      boolean interrupted = false;
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      pty.close();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
