package dev.armature.itest.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;

/** An MQTT 3.1.1 client that sends each packet when it is told to, and waits for no answer. */
final class RawPublisher implements AutoCloseable {
  private final Socket socket;
  private int lastId;

  RawPublisher(Mosquitto broker) throws IOException {
    socket = new Socket("127.0.0.1", broker.port());
    socket.setTcpNoDelay(true);
    // CONNECT: level 4, a clean session, no keep-alive, and an empty identifier.
    send(0x10, new byte[] {0, 4, 'M', 'Q', 'T', 'T', 4, 2, 0, 0, 0, 0});
  }

  /** Returns the packet's id. The broker keeps a message at QoS 2 until {@link #release}. */
  int publish(int qos, String topic, String payload) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(body);
    out.writeUTF(topic);
    if (qos > 0) {
      out.writeShort(++lastId);
    }
    out.write(payload.getBytes(UTF_8));
    send(0x30 | qos << 1, body.toByteArray());
    return lastId;
  }

  void release(int id) throws IOException {
    send(0x62, new byte[] {(byte) (id >> 8), (byte) id});
  }

  private void send(int header, byte[] body) throws IOException {
    ByteArrayOutputStream packet = new ByteArrayOutputStream();
    packet.write(header);
    int length = body.length;
    for (; length > 127; length >>= 7) {
      packet.write(length & 127 | 128);
    }
    packet.write(length);
    packet.write(body);
    packet.writeTo(socket.getOutputStream());
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
