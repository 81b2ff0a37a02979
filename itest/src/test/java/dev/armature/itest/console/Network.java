package dev.armature.itest.console;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * What lies between the browser and the gateway: a relay that can hold traffic up. It lengthens the
 * time-out that the page gives its motion, which a busy machine would otherwise let run out.
 */
final class Network implements AutoCloseable {
  private static final String TIME_OUT = "\"timeoutMs\":";
  private static final String ASKED = TIME_OUT + "750}";

  // Each is as many characters as the page's own, so that the Content-Length stays true.
  private static final String TEN_MINUTES = TIME_OUT + "6e5}";
  private static final String THREE_SECONDS = TIME_OUT + "3e3}";

  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final int gatewayPort;
  private Predicate<String> heldUp = text -> false;
  private int waiting;
  private final List<String> keepAlives = new ArrayList<>();
  private int starts;
  private String granted = TEN_MINUTES;

  Network(int gatewayPort) throws IOException {
    this.gatewayPort = gatewayPort;
    inBackground(this::accept);
  }

  int port() {
    return server.getLocalPort();
  }

  /** Passes nothing more either way, and tells neither end, as when a phone leaves the Wi-Fi. */
  synchronized void goDark() {
    heldUp = text -> true;
  }

  /** Holds up the requests that have this in them, so that others overtake them. */
  synchronized void holdUp(String part) {
    heldUp = text -> text.contains(part);
  }

  synchronized boolean isHoldingSomething() {
    return waiting > 0;
  }

  /** How many keep-alives have passed. */
  synchronized int keepAlives() {
    return keepAlives.size();
  }

  /** How many of them were for this device. */
  synchronized long keepAlives(String device) {
    return keepAlives.stream().filter(text -> text.contains("/" + device + "/keepalive ")).count();
  }

  /** How many commands have passed that asked for a time-out of 750 ms. */
  synchronized int starts() {
    return starts;
  }

  /** Gives motion a time-out that a test can wait for, until {@link #restore}. */
  synchronized void letTimeOutsRunOut() {
    granted = THREE_SECONDS;
  }

  /** Delivers all that was held up. */
  synchronized void restore() {
    granted = TEN_MINUTES;
    heldUp = text -> false;
    notifyAll();
  }

  private synchronized String pass(String text) throws InterruptedException {
    waiting++;
    while (heldUp.test(text)) {
      wait();
    }
    waiting--;
    if (text.contains("/keepalive ")) {
      keepAlives.add(text);
    }
    if (text.contains(ASKED)) {
      starts++;
    }
    return text.replace(ASKED, granted);
  }

  private void accept() throws IOException {
    while (!server.isClosed()) {
      Socket browser = server.accept();
      try {
        Socket gateway = new Socket(server.getInetAddress(), gatewayPort);
        inBackground(() -> relay(browser, gateway));
        inBackground(() -> relay(gateway, browser));
      } catch (ConnectException restarting) {
        browser.close();
      }
    }
  }

  private void relay(Socket from, Socket to) throws IOException, InterruptedException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] buffer = new byte[16_384];
      for (int n = from.getInputStream().read(buffer);
          n > 0;
          n = from.getInputStream().read(buffer)) {
        to.getOutputStream().write(pass(new String(buffer, 0, n, ISO_8859_1)).getBytes(ISO_8859_1));
      }
    }
  }

  private interface Job {
    void run() throws IOException, InterruptedException;
  }

  private static void inBackground(Job job) {
    Thread thread =
        new Thread(
            () -> {
              try {
                job.run();
              } catch (IOException | InterruptedException expected) {
                // Either end has hung up.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    restore();
    server.close();
  }
}
