package dev.armature.remote.http.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.gateway.GatewayListener;
import dev.armature.internal.json.Event;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.Problem;
import dev.armature.internal.support.Labels;
import dev.armature.internal.support.Threads;
import dev.armature.remote.http.access.Login;
import dev.armature.remote.http.routing.ApiCall;
import dev.armature.remote.http.routing.GatewayServices;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Passes the gateway's events to every open stream. All of it happens on one thread of its own,
 * which owns the list, so that a new reader misses nothing between the present state and the next
 * event.
 */
@Component(service = {EventStreams.class, GatewayListener.class})
public final class EventStreams implements GatewayListener {
  private static final int MAX_STREAMS = 64;
  private static final int MAX_STREAMS_PER_LOGIN = 16;

  private final GatewayServices services;
  private final List<EventStream> streams = new ArrayList<>();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          task -> Threads.daemon("armature-http-events", task));

  /** Set before a new reader's present state is taken, so that it misses no later event. */
  private volatile boolean mayHaveReaders;

  /** Starts the pings. */
  @Activate
  public EventStreams(@Reference GatewayServices services) {
    this.services = services;
    var unused = thread.scheduleWithFixedDelay(this::ping, 1, 1, TimeUnit.SECONDS);
  }

  /** Makes a request into a stream. The result fails if it is refused, and else never completes. */
  public CompletableFuture<Object> open(ApiCall call) {
    Gateway gateway = services.gateway();
    CompletableFuture<Object> refusal = new CompletableFuture<>();
    thread.execute(
        () -> {
          try {
            mayHaveReaders = true;
            add(call, Event.present(gateway));
          } catch (IOException | RuntimeException e) {
            refusal.completeExceptionally(e);
          }
        });
    return refusal;
  }

  private void add(ApiCall call, List<Event> present) throws IOException {
    streams.removeIf(EventStream::isClosed);
    long own = streams.stream().filter(stream -> stream.login().equals(call.login())).count();
    if (streams.size() >= MAX_STREAMS || own >= MAX_STREAMS_PER_LOGIN) {
      throw new Problem(
          429,
          "busy",
          "A login may have %d event streams open, and the gateway %d. Close one first."
              .formatted(MAX_STREAMS_PER_LOGIN, MAX_STREAMS));
    }
    EventStream stream = new EventStream(call.login(), call.exchange());
    stream.sendLatest("retry", "retry: 1000\n\n".getBytes(UTF_8));
    present.forEach(event -> stream.sendLatest(topic(event), message(event)));
    streams.add(stream);
    stream.start();
  }

  @Override
  public void onEvent(GatewayEvent event) {
    if (mayHaveReaders) {
      // Waits, so that events queue up in the runtime, which limits its queue and skips old
      // readings.
      CompletableFuture.runAsync(() -> publish(event), thread).join();
    }
  }

  private void publish(GatewayEvent happened) {
    services.gatewayIfUp().flatMap(up -> Event.of(happened, up)).ifPresent(this::publish);
  }

  private void publish(Event event) {
    byte[] message = message(event);
    for (EventStream stream : streams) {
      if (event.kind() == Event.Kind.READING) {
        stream.sendLatest(topic(event), message);
      } else {
        stream.send(message);
      }
    }
  }

  /**
   * Tells readers that the gateway is alive. A failed write also reveals a reader that has gone.
   */
  private void ping() {
    if (services.gatewayIfUp().isEmpty()) {
      streams.forEach(EventStream::close);
    }
    streams.removeIf(EventStream::isClosed);
    mayHaveReaders = !streams.isEmpty();
    streams.forEach(each -> each.sendLatest("ping", message("ping", Map.of("at", Instant.now()))));
  }

  /** Ends a login's streams. */
  public void close(Login login) {
    thread.execute(
        () -> streams.stream().filter(s -> s.login().equals(login)).forEach(EventStream::close));
  }

  @Deactivate
  public void deactivate() {
    thread.execute(() -> streams.forEach(EventStream::close));
    thread.shutdown();
  }

  private static String topic(Event event) {
    return event.kind() + " " + event.subject();
  }

  private static byte[] message(Event event) {
    return message(Labels.of(event.kind()), event.data());
  }

  private static byte[] message(String name, Object data) {
    String json = new String(Json.write(data), UTF_8);
    return ("event: " + name + "\ndata: " + json + "\n\n").getBytes(UTF_8);
  }
}
