package dev.armature.itest;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Rules for the packages and names of every module's main classes. */
class ArchitectureTest {
  private static final int MOST_CLASSES = 24;
  private static final Set<String> PUBLIC_PACKAGES =
      Set.of(
          "dev.armature.api",
          "dev.armature.api.driver",
          "dev.armature.api.link",
          "dev.armature.sdk",
          "dev.armature.simulator");
  private static final Set<String> OUTSIDE_THE_GATEWAY = Set.of("itest", "bench", "examples");

  /** Leaves out the libraries that some bundles carry inside. */
  private static final Pattern OURS = Pattern.compile(".*/(dev/armature|com/example)/.*");

  private static final Map<String, JavaClasses> MODULES = new TreeMap<>();

  static List<String> modules() throws IOException {
    return Pattern.compile("<module>(?!cnf<)(.+)</module>")
        .matcher(Files.readString(Checkout.root().resolve("pom.xml")))
        .results()
        .map(module -> module.group(1))
        .toList();
  }

  @BeforeAll
  static void importClasses() throws IOException {
    ClassFileImporter importer = new ClassFileImporter().withImportOption(at -> at.matches(OURS));
    for (String module : modules()) {
      Path classes =
          module.equals("bench")
              ? compileBench()
              : Checkout.root().resolve(module + "/target/classes");
      MODULES.put(module, importer.importPath(classes));
      assertThat(MODULES.get(module))
          .as("the classes of %s, built before itest", module)
          .isNotEmpty();
    }
  }

  /** It depends on this module, so Maven builds it later. */
  private static Path compileBench() throws IOException {
    Path classes = Scratch.folder("bench");
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    try (Stream<Path> files = Files.walk(Checkout.root().resolve("bench/src/main/java"))) {
      files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(arguments::add);
    }
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, arguments.toArray(String[]::new));
    assertThat(status).as("javac's status for bench").isZero();
    return classes;
  }

  private static Stream<JavaClass> topLevelClasses(String module) {
    return MODULES.get(module).stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("modules")
  void packagesFormNoCycle(String module) {
    slices().matching("(**)").should().beFreeOfCycles().check(MODULES.get(module));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("modules")
  void packagesAreSmall(String module) {
    Map<String, Long> sizes =
        topLevelClasses(module).collect(groupingBy(JavaClass::getPackageName, counting()));

    assertThat(sizes.entrySet())
        .as("packages of %s with over %d classes", module, MOST_CLASSES)
        .filteredOn(
            size -> size.getValue() > MOST_CLASSES && !PUBLIC_PACKAGES.contains(size.getKey()))
        .isEmpty();
  }

  @Test
  void noTwoClassesOfTheGatewayShareAName() {
    Map<String, List<JavaClass>> byName =
        MODULES.keySet().stream()
            .filter(module -> !OUTSIDE_THE_GATEWAY.contains(module))
            .flatMap(ArchitectureTest::topLevelClasses)
            .collect(groupingBy(JavaClass::getSimpleName));

    List<List<String>> clashes =
        byName.values().stream()
            .filter(types -> !types.stream().allMatch(ArchitectureTest::cannotBeRenamed))
            .map(types -> types.stream().map(JavaClass::getName).distinct().toList())
            .filter(names -> names.size() > 1)
            .toList();
    assertThat(clashes).as("classes that share a name").isEmpty();
  }

  private static boolean cannotBeRenamed(JavaClass type) {
    return PUBLIC_PACKAGES.contains(type.getPackageName())
        && type.getModifiers().contains(JavaModifier.PUBLIC);
  }
}
