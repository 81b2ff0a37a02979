package dev.armature.remote.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.armature.internal.gateway.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccountsTest {
  private static final String PASSWORD = "long: enough é";

  @TempDir Path data;

  private Accounts accounts(String password) throws IOException {
    Files.writeString(data.resolve("admin.password"), password + "\r\n");
    return new Accounts(data);
  }

  private static String basic(String user, String password) {
    return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
  }

  @Test
  void onlyAdminWithThePasswordIsAdmin() throws IOException {
    Accounts accounts = accounts(PASSWORD);

    assertThat(accounts.authenticate(basic("admin", PASSWORD))).contains(Login.ADMIN);
    assertThat(accounts.authenticate(basic("root", PASSWORD))).isEmpty();
    assertThat(accounts.authenticate(basic("admin", ""))).isEmpty();
    assertThat(accounts.authenticate("Bearer " + PASSWORD)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "admin"})
  void aShortPasswordNeverWorks(String password) throws IOException {
    assertThat(accounts(password).authenticate(basic("admin", password))).isEmpty();
  }

  @Test
  void aTokenIsStoredHashedAndOutlivesARestartUntilRevoked() throws IOException {
    String secret = accounts(PASSWORD).tokens().issue("rover", Role.OPERATOR).secret();
    Login rover = new Login("rover", Role.OPERATOR);

    assertThat(data.resolve("tokens.json")).content().doesNotContain(secret.substring(4));
    Accounts restarted = new Accounts(data);
    assertThat(restarted.authenticate("bearer " + secret)).contains(rover);
    assertThat(restarted.authenticate(basic("admin", secret))).contains(rover);

    restarted.tokens().revoke("rover", login -> {});
    assertThat(restarted.isValid(rover)).isFalse();
    assertThat(new Accounts(data).authenticate("Bearer " + secret)).isEmpty();
  }

  @Test
  void aRevocationThatCannotBeSavedHoldsIsShownAndIsSavedLater() throws IOException {
    Accounts accounts = accounts(PASSWORD);
    String secret = accounts.tokens().issue("rover", Role.OPERATOR).secret();
    Path file = data.resolve("tokens.json");
    Files.delete(file);
    Path inTheWay = Files.createDirectories(file.resolve("in-the-way"));
    List<Login> dismissed = new ArrayList<>();

    assertThatThrownBy(() -> accounts.tokens().revoke("rover", dismissed::add))
        .hasMessageContaining("would work again after a restart");
    assertThat(dismissed).hasSize(1);
    assertThat(accounts.authenticate("Bearer " + secret)).isEmpty();
    assertThat(accounts.concerns()).hasSize(1);

    Files.delete(inTheWay);
    Files.delete(file);
    await().until(() -> accounts.concerns().isEmpty());
    assertThat(file).content().doesNotContain("rover");
  }

  @Test
  void theFirstFormatOfTheFileOpens() throws IOException {
    // The hash is FIPS 180's example: the SHA-256 of "abc".
    Files.writeString(
        data.resolve("tokens.json"),
        """
        {"version": 1, "tokens": [{"name": "old", "role": "viewer",
          "created": "2026-01-01T00:00:00Z",
          "sha256": "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"}]}
        """);

    assertThat(accounts(PASSWORD).authenticate("Bearer abc"))
        .contains(new Login("old", Role.VIEWER));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"version\": 2, \"tokens\": []}", "{\"version\": 1, \"tok"})
  void aFileThatCannotBeReadIsKeptAndAdminStillLogsIn(String content) throws IOException {
    Path file = Files.writeString(data.resolve("tokens.json"), content);
    Accounts accounts = accounts(PASSWORD);

    assertThatThrownBy(() -> accounts.tokens().issue("new", Role.VIEWER))
        .hasMessageContaining("tokens.json");
    assertThat(file).hasContent(content);
    assertThat(accounts.authenticate(basic("admin", PASSWORD))).isPresent();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Admin", "taken", "", "a/b", "two\nlines"})
  void aTokenCannotPassForAnotherLogin(String name) throws IOException {
    Tokens tokens = accounts(PASSWORD).tokens();
    tokens.issue("taken", Role.VIEWER);

    assertThatThrownBy(() -> tokens.issue(name, Role.VIEWER)).hasMessageContaining("name");
    assertThat(tokens.all()).hasSize(1);
  }

  @Test
  void aLoginOwnsItsOwnClientsAlone() {
    Login rover = new Login("rover", Role.OPERATOR);

    assertThat(rover.owns(rover.client(""))).isTrue();
    assertThat(rover.owns(rover.client("tab"))).isTrue();
    assertThat(rover.owns(new Client("http", "rover2"))).isFalse();
    assertThat(rover.owns(new Client("mqtt", "rover"))).isFalse();
  }

  @Property(tries = 200)
  void basicCarriesAnyPassword(@ForAll @AlphaChars String user, @ForAll String password) {
    assertThat(Credentials.parse(basic(user, password)))
        .contains(new Credentials(user, Credentials.hash(password)));
  }

  @Property(tries = 300)
  void noHeaderBreaksTheParser(@ForAll String text) {
    assertThat(Credentials.parse("Digest " + text)).isEmpty();
    assertThat(Credentials.parse("Basic !" + text)).isEmpty();
  }
}
