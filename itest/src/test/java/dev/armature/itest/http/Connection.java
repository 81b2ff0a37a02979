package dev.armature.itest.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.itest.Gateway;
import dev.armature.itest.Wait;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Base64;
import java.util.stream.Stream;

/** A request written by hand, for a client that is slow or sets a header that Java's will not. */
final class Connection implements AutoCloseable {
  private final Socket socket = new Socket();
  private final BufferedReader in;
  private int status;

  /** Sends a line such as {@code GET /health} and headers, with a Host unless they have one. */
  Connection(Gateway gateway, String request, String... headers) throws IOException {
    this(gateway.address().getHost(), gateway, request, headers);
  }

  /** Connects from a loopback address of the caller's choice. */
  Connection(String from, Gateway gateway, String request, String... headers) throws IOException {
    socket.bind(new InetSocketAddress(from, 0));
    socket.setReceiveBufferSize(1024);
    socket.setSoTimeout((int) Wait.LIMIT.toMillis());
    socket.connect(new InetSocketAddress(gateway.address().getHost(), gateway.address().getPort()));
    in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    StringBuilder head = new StringBuilder(request + " HTTP/1.1\r\n");
    if (Stream.of(headers).noneMatch(header -> header.startsWith("Host:"))) {
      head.append("Host: ").append(gateway.address().getAuthority()).append("\r\n");
    }
    Stream.of(headers).forEach(header -> head.append(header).append("\r\n"));
    send(head + "\r\n");
  }

  static String admin(Gateway gateway) {
    byte[] login = ("admin:" + gateway.home().password()).getBytes(UTF_8);
    return "Authorization: Basic " + Base64.getEncoder().encodeToString(login);
  }

  void send(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }

  /** Waits for the answer's status. */
  int status() throws IOException {
    if (status == 0) {
      status = Integer.parseInt(in.readLine().split(" ")[1]);
    }
    return status;
  }

  /** Waits for the answer that follows one with no body. */
  int nextStatus() throws IOException {
    boolean inHeaders = true;
    while (inHeaders) {
      inHeaders = !in.readLine().isEmpty();
    }
    status = 0;
    return status();
  }

  boolean isAnswered() throws IOException {
    return status != 0 || in.ready();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
