package dev.armature.itest.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which changes a baseline refuses, shown on a small OpenAPI description. */
class BaselineRulesTest {
  private static final String RELEASED =
      """
      {paths: {"/move": {post: {
        parameters: [{in: "query", name: "after"}],
        requestBody: {content: {json: {schema:
          {required: ["steps"], properties: {steps: {type: "integer"}, rate: {type: "number"}}}}}},
        responses: {"200": {content: {json: {schema: {"$ref": "#/components/schemas/Device"}}}}}}}},
       components: {schemas: {Device:
         {required: ["id"], properties: {id: {type: "string"}, kind: {enum: ["motor", "servo"]}}}}}}
      """;

  private Baseline baseline;

  @BeforeEach
  void recordTheRelease(@TempDir Path folder) throws IOException {
    baseline = new Baseline(Files.write(folder.resolve("http.txt"), listing(RELEASED)));
  }

  private static List<String> listing(String description) throws IOException {
    String json = description.replaceAll("(\\w+):", "\"$1\":");
    return OpenApiListing.of(new ObjectMapper().readTree(json));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /move         | /go               | Gone: POST /move
          post          | put               | Gone: POST /move
          after         | since             | Gone: POST /move query after
          rate          | speed             | Gone: POST /move takes json.rate
          number        | string            | Gone: POST /move takes json.rate is number
          ["steps"]     | ["steps", "rate"] | New demand: POST /move takes json requires rate
          "200"         | "202"             | Gone: POST /move gives 200
          kind          | sort              | Gone: Device.kind
          ["id"]        | []                | Gone: Device always has id
          "servo"       | "stepper"         | Gone: Device.kind may be servo
          """)
  void aBreakIsNamedAndNeverRecorded(String old, String now, String message) throws IOException {
    String before = Files.readString(baseline.file());
    List<String> today = listing(RELEASED.replace(old, now));

    assertThatThrownBy(() -> baseline.assertKeptBy(today, true)).hasMessageContaining(message);
    assertThat(baseline.file()).hasContent(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rate:     | wait: {type: "boolean"}, rate:
          rate:     | ramp: {required: ["ms"], properties: {ms: {}}}, rate:
          ["steps"] | []
          "servo"   | "servo", "axis"
          """)
  void anAdditionPasses(String old, String now) throws IOException {
    baseline.assertKeptBy(listing(RELEASED.replace(old, now)), false);
  }

  @Test
  void anAdditionIsGuardedOnceItIsRecorded() throws IOException {
    baseline.assertKeptBy(listing(RELEASED.replace("\"servo\"", "\"servo\", \"axis\"")), true);

    assertThatThrownBy(() -> baseline.assertKeptBy(listing(RELEASED), false))
        .hasMessageContaining("Gone: Device.kind may be axis");
  }
}
