package dev.armature.itest.mqtt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.armature.itest.Wait;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** A network between a gateway and the broker that can hold up packets and cut connections. */
final class StallingProxy implements AutoCloseable {
  private final InetAddress loopback = InetAddress.getByName("127.0.0.1");
  private final ServerSocket server = new ServerSocket(0, 8, loopback);
  private final Semaphore session = new Semaphore(1, true);
  private final Semaphore stops = new Semaphore(1, true);

  private final AtomicInteger toCut = new AtomicInteger();

  private final AtomicReference<Runnable> atNextPacket = new AtomicReference<>();

  StallingProxy(int brokerPort) throws IOException {
    inBackground(
        () -> {
          while (true) {
            Socket gateway = server.accept();
            try {
              Socket broker = new Socket(loopback, brokerPort);
              Semaphore towardsGateway = passConnect(gateway, broker);
              if (toCut.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
                cutOnceAccepted(gateway, broker);
                continue;
              }
              Runnable fromGateway = towardsGateway == stops ? this::holdIfAsked : () -> {};
              inBackground(() -> copy(gateway, broker, fromGateway));
              inBackground(() -> copy(broker, gateway, () -> pass(towardsGateway)));
            } catch (IOException brokerIsAway) {
              gateway.close();
            }
          }
        });
  }

  int port() {
    return server.getLocalPort();
  }

  /** Closes so many of the next connections as soon as the broker has accepted them. */
  void cutNext(int connections) {
    toCut.set(connections);
  }

  private static void cutOnceAccepted(Socket gateway, Socket broker) throws IOException {
    try (gateway;
        broker) {
      byte[] packet = new byte[1024];
      int length = Math.max(0, broker.getInputStream().read(packet));
      gateway.getOutputStream().write(packet, 0, length);
    }
  }

  /** Holds up the next packet from the connection for stops, and returns once it is passed on. */
  void delayNextPacketOfStops(Duration delay) {
    CompletableFuture<Boolean> passed = new CompletableFuture<>();
    atNextPacket.set(() -> passed.completeOnTimeout(true, delay.toMillis(), MILLISECONDS).join());
    Wait.patiently().until(passed::isDone);
  }

  void stall() {
    session.acquireUninterruptibly();
    stops.acquireUninterruptibly();
  }

  void resume() {
    session.release();
    stops.release();
  }

  /** Holds up the commands meanwhile, as a backlog would, but not the connection for stops. */
  void withSessionStalled(Runnable meanwhile) {
    session.acquireUninterruptibly();
    try {
      meanwhile.run();
    } finally {
      session.release();
    }
  }

  /** Passes on the first packet, whose client identifier tells which connection this is. */
  private Semaphore passConnect(Socket gateway, Socket broker) throws IOException {
    byte[] packet = new byte[1024];
    int length = Math.max(0, gateway.getInputStream().read(packet));
    broker.getOutputStream().write(packet, 0, length);
    return new String(packet, ISO_8859_1).contains("/stops") ? stops : session;
  }

  private static void pass(Semaphore gate) {
    gate.acquireUninterruptibly();
    gate.release();
  }

  private void holdIfAsked() {
    Runnable meanwhile = atNextPacket.getAndSet(null);
    if (meanwhile != null) {
      meanwhile.run();
    }
  }

  private static void copy(Socket from, Socket to, Runnable gate) throws IOException {
    try (from;
        to) {
      byte[] buffer = new byte[8192];
      for (int n; (n = from.getInputStream().read(buffer)) > 0; ) {
        gate.run();
        to.getOutputStream().write(buffer, 0, n);
      }
    }
  }

  private interface Job {
    void run() throws IOException;
  }

  private static void inBackground(Job job) {
    Thread thread =
        new Thread(
            () -> {
              try {
                job.run();
              } catch (IOException expected) {
                // A socket was closed, which is how each job ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
