package dev.armature.deploy.jars;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.api.driver.Driver;
import dev.armature.deploy.folder.Rejections;
import dev.armature.internal.gateway.Deployment.Rejection;
import dev.armature.internal.hosting.HostedBundles;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.felix.framework.Felix;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** Runs in a real but empty Felix. A jar's Fails header stands for what its code would do. */
class JarVersionSelectorTest {
  private static final String DRIVER = "Driver: yes";
  private static final String APPLICATION = "Service-Component: none";

  @TempDir Path folder;

  private final Rejections rejections = new Rejections();
  private final JarLock lock = new JarLock();
  private InstalledJars jars;
  private Felix felix;
  private BundleInstaller bundles;
  private JarVersionSelector selector;

  private final class HeaderCheck extends BundleStartCheck {
    HeaderCheck() {
      super(null, null, null, null, null);
    }

    @Override
    void checkClasses(InstalledJar copy) {}

    @Override
    void startApplication(Bundle bundle, boolean strictly) throws BadJarException {
      startDriver(bundle);
    }

    @Override
    List<String> startDriver(Bundle bundle) throws BadJarException {
      bundles.runWithLimit(bundle, "It does not start", bundle::start);
      failIfAsked(bundle, "start");
      return List.of("acme");
    }

    @Override
    void checkOpening(InstalledJar copy, List<InstalledJar> present) throws BadJarException {
      failIfAsked(copy.bundle, "open");
    }

    private void failIfAsked(Bundle bundle, String step) throws BadJarException {
      if (step.equals(bundle.getHeaders().get("Fails"))) {
        throw new BadJarException("It cannot " + step + ".");
      }
    }
  }

  @BeforeEach
  void startFelix() throws BundleException {
    felix =
        new Felix(
            Map.of(
                "org.osgi.framework.storage", folder.resolve("felix").toString(),
                "org.osgi.framework.bsnversion", "multiple",
                "felix.service.urlhandlers", "false"));
    felix.start();
    restart();
  }

  @AfterEach
  void stopFelix() throws Exception {
    lock.close();
    felix.stop();
    felix.waitForStop(0);
  }

  /** Starts anew on the same data folder. */
  private void restart() throws BundleException {
    Runnable nothing = () -> {};
    HostedBundles noRuntime =
        (HostedBundles)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {HostedBundles.class},
                (proxy, method, arguments) -> nothing);
    bundles = new BundleInstaller(felix.getBundleContext(), noRuntime, lock);
    for (Bundle each : bundles.deployed()) {
      each.uninstall();
    }
    LastGoodJars lastGood = new LastGoodJars(folder);
    jars = new InstalledJars(bundles, rejections, lastGood);
    selector =
        new JarVersionSelector(
            lock,
            new JarStarter(jars, bundles, new HeaderCheck(), new TypeOwners(folder), lastGood));
  }

  private void settle() {
    selector.awaitSettled();
    for (Bundle each : bundles.deployed()) {
      bundles.awaitUninstalled(each.getSymbolicName());
    }
    selector.awaitStarts(jars.waiting);
  }

  /** Puts in a jar of the bundle that a title such as "app 1.0.0" names, and returns its bytes. */
  private byte[] drop(String file, String title, String... headers)
      throws IOException, BadJarException {
    Manifest manifest = new Manifest();
    Stream.concat(
            Stream.of(
                "Manifest-Version: 1.0",
                "Bundle-ManifestVersion: 2",
                "Bundle-SymbolicName: " + title.replaceFirst(" .*", ""),
                "Bundle-Version: " + title.replaceFirst(".* ", "")),
            Stream.of(headers))
        .map(each -> each.split(": ", 2))
        .forEach(each -> manifest.getMainAttributes().putValue(each[0], each[1]));
    Path content = Files.createTempFile(folder, "", "");
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(content), manifest)) {
      if (List.of(headers).contains(DRIVER)) {
        jar.putNextEntry(new ZipEntry("OSGI-INF/driver.xml"));
        jar.write(('"' + Driver.class.getName() + '"').getBytes(UTF_8));
      }
    }
    byte[] bytes = Files.readAllBytes(content);
    synchronized (lock) {
      jars.withdrawWaiting(file, List.of());
      jars.offer(file, content);
      settle();
    }
    return bytes;
  }

  private void remove(String file) {
    synchronized (lock) {
      jars.remove(file);
      settle();
    }
  }

  private List<String> active() {
    return bundles.deployed().stream()
        .filter(each -> each.getState() == Bundle.ACTIVE)
        .map(each -> each.getSymbolicName() + " " + each.getVersion())
        .toList();
  }

  private Path kept(String file) {
    return folder.resolve("last-good").resolve(file);
  }

  @Test
  void newContentReplacesTheOldEvenWithALowerVersion() throws Exception {
    drop("a.jar", "acme 2.0.0", DRIVER);
    byte[] older = drop("a.jar", "acme 1.0.0", DRIVER);

    assertThat(active()).containsExactly("acme 1.0.0");
    assertThat(kept("a.jar")).hasBinaryContent(older);
  }

  @Test
  void aDriverThatFailsLeavesTheOldCopyRunningAndKept() throws Exception {
    byte[] good = drop("a.jar", "acme 1.0.0", DRIVER);
    drop("a.jar", "acme 2.0.0", DRIVER, "Fails: start");

    assertThat(active()).containsExactly("acme 1.0.0");
    assertThat(bundles.deployed()).hasSize(1);
    assertThat(kept("a.jar")).hasBinaryContent(good);
    assertThat(rejections.all())
        .containsExactly(
            new Rejection("a.jar", "It cannot start. Its earlier copy, acme 1.0.0, goes on."));
  }

  @Test
  void allVersionsOfADriverRunButOnlyTheHighestOfAnApplication() throws Exception {
    drop("d1.jar", "acme 1.0.0", DRIVER);
    drop("d2.jar", "acme 2.0.0", DRIVER);
    drop("a1.jar", "app 1.0.0", APPLICATION);
    drop("a2.jar", "app 2.0.0", APPLICATION);

    assertThat(active()).containsExactly("acme 1.0.0", "acme 2.0.0", "app 2.0.0");
    assertThat(rejections.all()).extracting(Rejection::file).containsExactly("a1.jar");
    assertThat(kept("a2.jar")).doesNotExist();

    remove("a2.jar");
    assertThat(active()).contains("app 1.0.0").doesNotContain("app 2.0.0");
    assertThat(rejections.all()).isEmpty();
  }

  @Test
  void anApplicationRunsAgainWhenItsSuccessorFails() throws Exception {
    drop("a.jar", "app 1.0.0", APPLICATION);
    drop("a.jar", "app 2.0.0", APPLICATION, "Fails: start");

    assertThat(active()).containsExactly("app 1.0.0");
  }

  @Test
  void aJarRunsExactlyWhileItsLibraryIsThere() throws Exception {
    drop("a.jar", "app 1.0.0", APPLICATION, "Import-Package: com.acme.crc");
    assertThat(active()).isEmpty();
    assertThat(rejections.all().get(0).message()).contains("needs the package com.acme.crc");

    drop("crc.jar", "crc 1.0.0", "Export-Package: com.acme.crc");
    assertThat(active()).containsExactly("app 1.0.0", "crc 1.0.0");
    assertThat(rejections.all()).isEmpty();

    remove("crc.jar");
    assertThat(active()).isEmpty();
    assertThat(kept("crc.jar")).doesNotExist();
    assertThat(rejections.all()).extracting(Rejection::file).containsExactly("a.jar");
  }

  @Test
  void aLibraryWaitsUntilNoJarNeedsTheVersionThatItReplaces() throws Exception {
    byte[] first = drop("crc.jar", "crc 1.0.0", "Export-Package: crc;version=1");
    drop("a.jar", "acme 1.0.0", DRIVER, "Import-Package: crc;version=\"[1,2)\"");

    drop("crc.jar", "crc 2.0.0", "Export-Package: crc;version=2");
    assertThat(active()).containsExactly("crc 1.0.0", "acme 1.0.0");
    assertThat(rejections.all().get(0).message()).startsWith("a.jar needs crc 1");
    assertThat(kept("crc.jar")).hasBinaryContent(first);

    drop("a.jar", "acme 2.0.0", DRIVER, "Import-Package: crc;version=\"[2,3)\"");
    assertThat(active()).containsExactly("crc 2.0.0", "acme 2.0.0");
    assertThat(rejections.all()).isEmpty();
  }

  @Test
  void neitherANewLibraryNorARemovedSuccessorStartsWhatAPersonStopped() throws Exception {
    drop("crc.jar", "crc 1.0.0", "Export-Package: crc");
    drop("a.jar", "app 1.0.0", APPLICATION, "Import-Package: crc");
    jars.runningOf("a.jar").get(0).bundle.stop();

    drop("crc.jar", "crc 1.1.0", "Export-Package: crc");
    drop("b.jar", "app 2.0.0", APPLICATION);
    remove("b.jar");

    assertThat(active()).containsExactly("crc 1.1.0");
  }
}
