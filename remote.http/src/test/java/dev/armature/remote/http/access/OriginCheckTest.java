package dev.armature.remote.http.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.internal.json.Problem;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.NotEmpty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OriginCheckTest {
  private final OriginCheck sites = new OriginCheck(List.of("Rover.example"));

  private Object verdict(OriginCheck.Visit visit) {
    try {
      sites.check(visit);
      return "ok";
    } catch (Problem problem) {
      return problem.json().get("code");
    }
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # host, origin, Sec-Fetch-Site, Sec-Fetch-Dest, a plain GET, verdict
          127.0.0.1:8080, '', '', '', false, ok
          [::1]:8080, '', '', '', false, ok
          LOCALHOST, '', '', '', false, ok
          rover.example.:80, '', '', '', false, ok
          localhost:8080, http://localhost:8080, '', '', false, ok
          localhost:8080, https://proxy.example, same-origin, empty, false, ok
          localhost:8080, '', none, document, false, ok
          localhost:8080, '', cross-site, document, true, ok
          localhost:8080, '', cross-site, document, false, cross-site
          localhost:8080, '', cross-site, iframe, true, cross-site
          localhost:8080, http://localhost:3000, same-site, empty, false, cross-site
          localhost:8080, http://localhost:3000, '', '', false, cross-site
          localhost:8080, null, '', '', false, cross-site
          other.example:8080, http://other.example:8080, same-origin, empty, false, unknown-host
          127.0.0.1.other.example, '', '', '', true, unknown-host
          """)
  void onlyTheGatewaysOwnPagesAndProgramsPass(
      String host, String origin, String site, String destination, boolean link, String verdict) {
    assertThat(verdict(new OriginCheck.Visit(host, false, origin, site, destination, link)))
        .isEqualTo(verdict);
  }

  @Test
  void withTlsTheCertificateVouchesForTheName() {
    assertThat(verdict(new OriginCheck.Visit("any.example", true, "", "", "", false)))
        .isEqualTo("ok");
  }

  @Property(tries = 200)
  void aNameThatOnlyContainsOursIsAnotherSite(@ForAll @AlphaChars @NotEmpty String more) {
    for (String name : List.of(more + "rover.example", "rover.example." + more)) {
      assertThat(verdict(new OriginCheck.Visit(name, false, "", "", "", true)))
          .isEqualTo("unknown-host");
      assertThat(
              verdict(
                  new OriginCheck.Visit("rover.example", false, "http://" + name, "", "", false)))
          .isEqualTo("cross-site");
    }
  }
}
