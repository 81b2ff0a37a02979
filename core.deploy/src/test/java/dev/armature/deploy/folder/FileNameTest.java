package dev.armature.deploy.folder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.deploy.folder.FileName.Controller;
import dev.armature.deploy.folder.FileName.Ignored;
import dev.armature.deploy.folder.FileName.Jar;
import dev.armature.deploy.folder.FileName.NearMiss;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileNameTest {
  @Test
  void theTypeEndsAtTheFirstHyphen() {
    String file = "Armature.BMSD-Belt-2.CFG";
    assertThat(FileName.of(file)).isEqualTo(new Controller(file, "bmsd", "Belt-2"));
    assertThat(Controller.of("bmsd", "Belt-2").pid()).isEqualTo("armature.bmsd~Belt-2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"driver.jar", "Driver (1).JAR", "armature-rover-1.0.jar"})
  void knowsJars(String file) {
    assertThat(FileName.of(file)).isEqualTo(new Jar());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "armature.bmsd-a.cfg~",
        ".armature.bmsd-a.cfg.swp",
        "#armature.bmsd-a.cfg#",
        "._driver.jar",
        "armature.bmsd-a.cfg.bak",
        "armature.bmsd-a.cfg.save.1",
        "armature.bmsd-a.cfg___jb_tmp___",
        "armature.bmsd-a.cfg.disabled",
        "driver.jar.crdownload",
        "4913",
        "README.txt",
        "sedAb12Cd"
      })
  void passesOverBackupsAndStrangers(String file) {
    assertThat(FileName.of(file)).isEqualTo(new Ignored());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "armature.bmsd-a.cfg.txt|Rename it to armature.bmsd-a.cfg;",
        "armature.bmsd-a.cfg.cfg|Rename it to armature.bmsd-a.cfg;",
        "driver.jar.zip|Rename it to driver.jar;",
        "x.cfg.txt|is named armature.<type>-<name>.cfg",
        "bmsd-a.cfg|Did you mean armature.bmsd-a.cfg?",
        "armature-bmsd-a.cfg|Did you mean armature.bmsd-a.cfg?",
        "armature.bmsd~a.cfg|Did you mean armature.bmsd-a.cfg?",
        "armature.bmsd-a.conf|Did you mean armature.bmsd-a.cfg?",
        "armature.bmsd.cfg|is named armature.<type>-<name>.cfg",
        "armature.bmsd-a - Copy.cfg|A name has up to 64 letters",
        "armature.cfg|Move it one folder up."
      })
  void saysHowToMendANameThatIsNearlyRight(String file, String remedy) {
    assertThat(FileName.of(file))
        .isInstanceOfSatisfying(NearMiss.class, miss -> assertThat(miss.why()).contains(remedy));
  }

  @Provide
  Arbitrary<String> names() {
    return Arbitraries.of(
            "armature.", "bmsd", "-", "a", ".", ".cfg", ".txt", "~", " ", "/", "é", "*")
        .list()
        .ofMaxSize(7)
        .map(parts -> String.join("", parts));
  }

  @Property
  void aControllersNameLeadsBackToItsFileAndNowhereElse(@ForAll("names") String name) {
    Controller wanted = Controller.of("bmsd", name);
    assertThat(FileName.of(wanted.file()).equals(wanted)).isEqualTo(Controller.isName(name));
  }

  @Test
  void aJarWhoseNameThisSystemCannotEncodeIsReportedAndNotInstalled() {
    assertThat(FileName.of("f\uD800rder.jar")).isInstanceOf(FileName.NearMiss.class);
  }
}
