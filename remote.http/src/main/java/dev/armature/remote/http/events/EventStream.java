package dev.armature.remote.http.events;

import dev.armature.remote.http.access.Login;
import dev.armature.remote.http.web.AsyncRequest;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.Optional;

/**
 * One reader of server-sent events. It writes only what the socket takes at once. The lock is there
 * because the server's threads and the events' thread both write.
 */
final class EventStream implements WriteListener {
  private final Login login;
  private final AsyncRequest exchange;
  private final ServletOutputStream out;
  private final EventBacklog backlog = new EventBacklog();
  private boolean started;
  private boolean unflushed;
  private volatile boolean closed;

  EventStream(Login login, AsyncRequest exchange) throws IOException {
    this.login = login;
    this.exchange = exchange;
    this.out = exchange.stream("text/event-stream");
  }

  /** Lets the server call when the socket can be written to. */
  void start() {
    out.setWriteListener(this);
  }

  Login login() {
    return login;
  }

  boolean isClosed() {
    return closed;
  }

  /** Sends a message that a slow reader may miss, if there is a newer one on its topic. */
  synchronized void sendLatest(String topic, byte[] message) {
    backlog.replace(topic, message);
    drain();
  }

  /** Sends a message, or ends the stream if its reader is too far behind to be sent it. */
  synchronized void send(byte[] message) {
    if (backlog.add(message)) {
      drain();
    } else {
      close();
    }
  }

  @Override
  public synchronized void onWritePossible() {
    started = true;
    drain();
  }

  @Override
  public void onError(Throwable failure) {
    close();
  }

  synchronized void close() {
    if (!closed) {
      closed = true;
      exchange.close();
    }
  }

  private void drain() {
    try {
      while (started && !closed && out.isReady()) {
        Optional<byte[]> next = backlog.take();
        if (next.isPresent()) {
          unflushed = true;
          out.write(next.get());
        } else if (unflushed) {
          unflushed = false;
          out.flush();
        } else {
          return;
        }
      }
    } catch (IOException | IllegalStateException gone) {
      close();
    }
  }
}
