package dev.armature.itest.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.armature.itest.Http;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Scanner;
import java.util.function.Predicate;

/** An open stream of server-sent events. Its pings keep a read from waiting for ever. */
public final class Events implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Scanner lines;

  public Events(Http api) throws IOException, InterruptedException {
    InputStream body =
        api.client().send(api.request("/events").build(), BodyHandlers.ofInputStream()).body();
    lines = new Scanner(body, StandardCharsets.UTF_8);
  }

  /** Reads on to the next event of this name that passes a test, and returns its data. */
  public JsonNode await(String name, Predicate<JsonNode> test) {
    Instant limit = Instant.now().plus(Wait.LIMIT);
    while (Instant.now().isBefore(limit) && lines.hasNextLine()) {
      if (lines.nextLine().equals("event: " + name)) {
        JsonNode data = parse(lines.nextLine().substring("data: ".length()));
        if (test.test(data)) {
          return data;
        }
      }
    }
    throw new AssertionError("No such " + name + " event came.");
  }

  /** Reads to the end, which must come. */
  void awaitEnd() {
    Instant limit = Instant.now().plus(Wait.LIMIT);
    while (lines.hasNextLine()) {
      lines.nextLine();
      if (Instant.now().isAfter(limit)) {
        throw new AssertionError("The stream goes on.");
      }
    }
  }

  private static JsonNode parse(String data) {
    try {
      return JSON.readTree(data);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    lines.close();
  }
}
