package dev.armature.transport.serial;

import com.fazecast.jSerialComm.SerialPort;
import dev.armature.api.link.SerialConnection;
import dev.armature.internal.support.WireTime;
import dev.armature.transport.serial.PortControl.Direction;
import dev.armature.transport.serial.PortControl.State;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** An open port of this computer. */
final class LocalPort implements SerialConnection {
  /** How long an FTDI adapter may hold bytes back. */
  private static final Duration LATENCY = Duration.ofMillis(16);

  /** How soon a waiting thread notices that another has closed the port, or interrupted it. */
  private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private static final long STALL_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final String name;
  private final String device;
  private final SerialPort port;
  private final PortControl control;

  /** Set before the monitor is taken, which keeps a descriptor from being closed while in use. */
  private volatile boolean closing;

  private boolean closed;
  private boolean answered;
  private long sentAt = System.nanoTime() - LATENCY.toNanos();

  /**
   * Takes over an open port. The name is the one in the settings, and may be a link to the device.
   */
  LocalPort(String name, String device, SerialPort port, PortControl control) {
    this.name = name;
    this.device = device;
    this.port = port;
    this.control = control;
    SerialLibrary.OPEN_PORTS.register();
    control.finishSetUp();
  }

  @Override
  public synchronized void write(byte[] frame) throws IOException {
    checkOpen();
    // jSerialComm would spin for ever on a full buffer. After an answer the buffer is not full.
    long start = System.nanoTime();
    while (!answered && !isReady(Direction.WRITE, SLICE_NANOS)) {
      if (System.nanoTime() - start > STALL_NANOS) {
        throw new IOException(name + " takes no more bytes. Unplug its adapter and plug it in.");
      }
    }
    answered = false;
    if (port.writeBytes(frame, frame.length) != frame.length) {
      throw gone();
    }
    long wireNanos = WireTime.nanos(frame.length, port.getBaudRate());
    // Capped, since a pseudo-terminal carries more than its baud allows.
    sentAt = start + Math.min(Math.max(0, sentAt - start), STALL_NANOS) + wireNanos;
  }

  @Override
  public synchronized int read(byte[] buffer, long timeoutNanos) throws IOException {
    checkOpen();
    long start = System.nanoTime();
    long left = timeoutNanos;
    while (true) {
      if (left <= 0 || isReady(Direction.READ, Math.min(left, SLICE_NANOS))) {
        int count = port.readBytes(buffer, buffer.length);
        if (count < 0) {
          throw gone();
        }
        if (count > 0) {
          answered = true;
          return count;
        }
      }
      left = timeoutNanos - (System.nanoTime() - start);
      if (left <= 0) {
        return 0;
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException("Interrupted while reading " + name);
      }
    }
  }

  @Override
  public synchronized void setBaud(int baud) throws IOException {
    checkOpen();
    // The kernel is asked, since another program may have changed what the library last set.
    if (baud != port.getBaudRate() || !control.isStillSetUp()) {
      drain();
      // This sets everything again, not only the speed.
      if (baud <= 0 || !port.setBaudRate(baud)) {
        throw new IOException(name + " cannot run at " + baud + " baud. Choose another speed.");
      }
      control.finishSetUp();
    }
  }

  @Override
  public Duration latency() {
    return LATENCY;
  }

  @Override
  public Optional<String> address() {
    return Optional.of(device);
  }

  @Override
  public void close() {
    closing = true;
    synchronized (this) {
      if (!closed) {
        closed = true;
        // jSerialComm discards what has not left, and the last frame is usually a stop.
        drain();
        control.close();
        port.closePort();
        SerialLibrary.OPEN_PORTS.arriveAndDeregister();
      }
    }
  }

  /** Gives the last frame time to leave, which an adapter's own buffer hides from the kernel. */
  private void drain() {
    long until = sentAt + LATENCY.toNanos();
    boolean interrupted = Thread.interrupted();
    while (until - System.nanoTime() > 0) {
      LockSupport.parkNanos(until - System.nanoTime());
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean isReady(Direction wanted, long nanos) throws IOException {
    checkOpen();
    State state = control.await(wanted, nanos);
    if (state == State.GONE) {
      throw gone();
    }
    return state == State.READY;
  }

  private void checkOpen() throws IOException {
    if (closing) {
      throw new IOException(name + " has been closed.");
    }
  }

  private IOException gone() {
    return new IOException(name + " is gone. Plug its adapter in again, and check the cable.");
  }
}
