package dev.armature.deploy.controllers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.api.DeviceException;
import dev.armature.deploy.folder.Rejections;
import dev.armature.internal.gateway.Deployment.Rejection;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.SettingsReport;
import dev.armature.internal.hosting.Configurator;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.service.cm.ConfigurationAdmin;

/** The runtime here never finishes a change, and Configuration Admin can store nothing. */
class SettingsEditorTest {
  @TempDir Path folder;

  private final List<String> handedOver = new ArrayList<>();
  private final Rejections rejections = new Rejections();
  private ControllerFiles files;
  private SettingsEditor editor;

  private final class HungRuntime implements Configurator {
    @Override
    public Set<String> restore(Set<String> files) {
      return Set.of();
    }

    @Override
    public Optional<String> clash(String type, String name, SettingsReport report) {
      return Optional.empty();
    }

    @Override
    public CompletableFuture<Void> configure(String type, String name, Source source) {
      handedOver.add((type + "-" + name + " " + source.settings() + " " + source.error()).strip());
      return new CompletableFuture<>();
    }

    @Override
    public CompletableFuture<Void> remove(String type, String name) {
      handedOver.add(type + "-" + name + " removed");
      return new CompletableFuture<>();
    }
  }

  private static <T> T stub(Class<T> type, InvocationHandler answer) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, answer));
  }

  @BeforeEach
  void makeEditor() {
    Gateway noDrivers = stub(Gateway.class, (self, method, arguments) -> List.of());
    ConfigurationAdmin diskFull =
        stub(
            ConfigurationAdmin.class,
            (self, method, arguments) -> {
              if (method.getName().equals("listConfigurations")) {
                return null;
              }
              throw new IOException("No space left on device");
            });
    files =
        new ControllerFiles(
            folder, noDrivers, new HungRuntime(), new ConfigAdminMirror(diskFull), rejections);
    editor = new SettingsEditor(files, folder.resolve("removed"), written -> {});
  }

  private Path file(String typeAndName) {
    return folder.resolve("armature." + typeAndName + ".cfg");
  }

  private void write(String typeAndName, String content) throws IOException {
    files.changed(List.of(Files.writeString(file(typeAndName), content)));
  }

  @Test
  void savingKeepsCommentsAndDoesNotWaitForTheRuntime() throws IOException {
    write("bmsd-lift", "# The lift\nport = a # left\n");

    assertThat(editor.save("bmsd", "lift", Map.of("port", "b"))).isNotDone();

    assertThat(file("bmsd-lift")).hasContent("# The lift\nport = b # left\n");
    assertThat(handedOver).containsExactly("bmsd-lift {port=a}", "bmsd-lift {port=b}");
  }

  @Test
  void aFileThatHasNotChangedIsNotHandedOverAgain() throws IOException {
    write("bmsd-lift", "port = a\n");
    write("bmsd-lift", "port = a\n");
    files.driversChanged();

    assertThat(handedOver).hasSize(1);
  }

  @Test
  void aChangeOfTypeRemovesTheOldControllerFirst() throws IOException {
    write("bmsd-lift", "# The lift\nport = a\n");

    editor.save("gertbot", "lift", Map.of("port", "a"));

    assertThat(file("bmsd-lift")).doesNotExist();
    assertThat(file("gertbot-lift")).hasContent("# The lift\nport = a\n");
    assertThat(handedOver).endsWith("bmsd-lift removed", "gertbot-lift {port=a}");
  }

  @Test
  void aLineThatIsNotUnderstoodIsReportedAndNeverSavedOver() throws IOException {
    write("bmsd-lift", "maxPower 0.5\n");

    assertThatThrownBy(() -> editor.save("bmsd", "lift", Map.of("port", "a")))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("armature.bmsd-lift.cfg:1:");
    assertThat(file("bmsd-lift")).hasContent("maxPower 0.5\n");
    assertThat(handedOver).singleElement().asString().contains("armature.bmsd-lift.cfg:1:");
  }

  @Test
  void deletingKeepsACommentedFileAndFreesItsNameForTheFileThatWaited() throws IOException {
    write("bmsd-lift", "port = a # left\n");
    write("gertbot-lift", "port = b\n");
    assertThat(rejections.all())
        .extracting(Rejection::file)
        .containsExactly("armature.gertbot-lift.cfg");

    editor.delete("lift");

    assertThat(folder.resolve("removed/armature.bmsd-lift.cfg")).hasContent("port = a # left\n");
    assertThat(handedOver)
        .containsExactly("bmsd-lift {port=a}", "bmsd-lift removed", "gertbot-lift {port=b}");
    assertThat(rejections.all()).isEmpty();
    assertThatThrownBy(() -> editor.delete("other")).hasMessageContaining("no controller");
  }

  @Test
  void aConsoleFormGetsAFileUnderAFreeNameAndLosesItWhenDeleted() throws IOException {
    write("bmsd-my-lift", "port = a\n");

    editor.writeBack(
        "bmsd", "armature.bmsd.4711", Optional.of(Map.of("name", "my lift", "port", "b")));
    assertThat(file("bmsd-my-lift-2")).hasContent("port = b\n");

    editor.writeBack("bmsd", "armature.bmsd~my-lift-2", Optional.empty());
    assertThat(file("bmsd-my-lift-2")).doesNotExist();
    assertThat(handedOver).endsWith("bmsd-my-lift-2 {port=b}", "bmsd-my-lift-2 removed");
  }
}
