package dev.armature.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.support.Labels;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into trees of maps, lists, strings, booleans, longs and finite doubles, and back.
 *
 * <p>A tree holds no null. JavaScript writes NaN as {@code null}, and a rate or a time-out that was
 * miscalculated must not pass for one that was left out.
 */
public final class Json {
  /** The largest request. Front ends refuse more while they are still receiving it. */
  public static final int MAX_BYTES = 64 * 1024;

  /** How deep arrays and objects may nest. */
  public static final int MAX_DEPTH = 8;

  /** Up to here a double holds every whole number. */
  private static final double EXACT = 0x1p53;

  /** Always to the millisecond: many date parsers refuse nanoseconds. */
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  // The parser accepts NaN, so that the refusal can name its field.
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();

  private Json() {}

  /**
   * Reads one document. No content at all is read as an empty object.
   *
   * @throws DeviceException {@code INVALID}, with the cause and the remedy
   */
  public static Object read(byte[] bytes) {
    return read(bytes, MAX_DEPTH);
  }

  /** Reads a document of the gateway's own, which may nest deeper than a request. */
  public static Object read(byte[] bytes, int maxDepth) {
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      if (parser.nextToken() == null) {
        return Map.of();
      }
      Object tree = value(parser, "The body", maxDepth);
      if (parser.nextToken() != null) {
        throw invalid("More follows the JSON value. Send one value; put several in an array.");
      }
      return tree;
    } catch (JsonProcessingException e) {
      throw invalid(
          "The body is not JSON%s: %s. Put names and text in double quotes, as in {\"value\": 0.5}."
              .formatted(place(e.getLocation()), e.getOriginalMessage().split(" \\(|: ", 2)[0]));
    } catch (IOException e) {
      throw invalid("The body is not text. Send JSON in UTF-8.");
    }
  }

  private static String place(@Nullable JsonLocation at) {
    return at == null ? "" : " at line %d, column %d".formatted(at.getLineNr(), at.getColumnNr());
  }

  private static Object value(JsonParser parser, String what, int levelsLeft) throws IOException {
    JsonToken token = parser.currentToken();
    if (token.isStructStart() && levelsLeft == 0) {
      throw invalid("The body nests more than " + MAX_DEPTH + " deep. No request needs that.");
    }
    return switch (token) {
      case START_OBJECT -> object(parser, levelsLeft - 1);
      case START_ARRAY -> array(parser, levelsLeft - 1);
      case VALUE_STRING -> parser.getText();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser, what);
      default -> throw invalid(what + " is null. Give it a value, or leave it out.");
    };
  }

  private static Map<String, Object> object(JsonParser parser, int levelsLeft) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String name = parser.currentName();
      parser.nextToken();
      if (fields.put(name, value(parser, quote(name), levelsLeft)) != null) {
        throw invalid(quote(name) + " is given twice. Keep one.");
      }
    }
    return fields;
  }

  private static List<Object> array(JsonParser parser, int levelsLeft) throws IOException {
    List<Object> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(parser, "Item " + (items.size() + 1), levelsLeft));
    }
    return items;
  }

  private static Object number(JsonParser parser, String what) throws IOException {
    JsonParser.NumberType type = parser.getNumberType();
    if (type == JsonParser.NumberType.INT || type == JsonParser.NumberType.LONG) {
      return parser.getLongValue();
    }
    double value = parser.getDoubleValue();
    if (!Double.isFinite(value)) {
      throw invalid(what + " is " + value + ". Give a finite number.");
    }
    return value;
  }

  /**
   * Writes a tree on one line, in UTF-8. Beyond what {@link #read} gives it takes any number, bytes
   * (as hexadecimal), enums (as their {@link Labels label}), records (with every component, so none
   * that holds a secret) and anything else as its text.
   */
  public static byte[] write(Object tree) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      write(out, tree);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void write(JsonGenerator out, Object value) throws IOException {
    if (value instanceof Map<?, ?> fields) {
      out.writeStartObject();
      for (Map.Entry<?, ?> field : fields.entrySet()) {
        out.writeFieldName(field.getKey().toString());
        write(out, field.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof Record data && !(data instanceof Client)) {
      write(out, JsonObject.of(data));
    } else if (value instanceof Long whole) {
      out.writeNumber(whole);
    } else if (value instanceof Number number) {
      writeNumber(out, number.doubleValue());
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value instanceof Instant time) {
      out.writeString(TIME.format(time));
    } else if (value instanceof byte[] raw) {
      out.writeString(HexFormat.ofDelimiter(" ").withUpperCase().formatHex(raw));
    } else {
      out.writeString(
          value instanceof Enum<?> constant ? Labels.of(constant) : String.valueOf(value));
    }
  }

  private static void writeNumber(JsonGenerator out, double value) throws IOException {
    if (isWhole(value)) {
      out.writeNumber((long) value);
    } else if (Double.isFinite(value)) {
      out.writeNumber(value);
    } else {
      out.writeNull();
    }
  }

  /** Returns a user's text in quotes, short and on one line, for a message. */
  public static String quote(String text) {
    String shown = text.length() > 64 ? text.substring(0, 64) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cc}", "?") + '"';
  }

  /** Returns the refusal of a request that is badly formed. */
  public static DeviceException invalid(String message) {
    return new DeviceException(Reason.INVALID, message);
  }

  static boolean isWhole(double value) {
    return Math.abs(value) < EXACT && value == Math.rint(value);
  }
}
