package dev.armature.deploy.jars;

import static org.osgi.framework.namespace.ExecutionEnvironmentNamespace.EXECUTION_ENVIRONMENT_NAMESPACE;
import static org.osgi.framework.namespace.PackageNamespace.PACKAGE_NAMESPACE;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Version;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;

/** Says in plain words why a bundle does not resolve. */
final class ResolutionExplainer {
  private static final int MOST_SENTENCES = 4;
  private static final Pattern LOWEST_VERSION =
      Pattern.compile("(?<!!)\\((?:bundle-)?version>?=([\\d.]*\\d)");
  private static final Map<String, String> APIS =
      Map.of(
          "dev.armature.api", "device API",
          "dev.armature.api.driver", "driver API",
          "dev.armature.api.link", "link API");

  private final BundleContext context;
  private final FrameworkWiring wiring;

  ResolutionExplainer(BundleContext context, FrameworkWiring wiring) {
    this.context = context;
    this.wiring = wiring;
  }

  static String newerJava(String wanted) {
    int have = Runtime.version().feature();
    return "It is built for Java %s, and this gateway runs on Java %d. Build it with release %d, or use a newer Java."
        .formatted(wanted, have, have);
  }

  String unmet(Bundle bundle) {
    Set<String> missing = new LinkedHashSet<>();
    Set<String> stuck = new LinkedHashSet<>();
    for (BundleRequirement need :
        bundle.adapt(BundleRevision.class).getDeclaredRequirements(null)) {
      if (!isMandatory(need)) {
        continue;
      }
      List<Bundle> providers = providers(need);
      if (providers.isEmpty()) {
        missing.add(missing(need));
      } else if (!providers.contains(bundle)
          && providers.stream().allMatch(each -> each.getState() == Bundle.INSTALLED)) {
        stuck.add(
            "It needs %s, which cannot be used either. Mend that first."
                .formatted(providers.get(0).getSymbolicName()));
      }
    }
    Set<String> sentences = missing.isEmpty() ? stuck : missing;
    if (sentences.isEmpty()) {
      return "It conflicts with another bundle: it is a singleton, or would see two versions of one"
          + " package. Remove the other bundle first.";
    }
    int more = sentences.size() - MOST_SENTENCES;
    return String.join(" ", sentences.stream().limit(MOST_SENTENCES).toList())
        + (more > 0 ? " It lacks " + more + " more." : "");
  }

  /** Names something that a user needs, and that no bundle but this provider offers. */
  Optional<String> metOnlyBy(Bundle provider, Bundle user) {
    return Stream.ofNullable(user.adapt(BundleRevision.class))
        .flatMap(revision -> revision.getDeclaredRequirements(null).stream())
        .filter(need -> isMandatory(need) && providers(need).equals(List.of(provider)))
        .map(need -> name(need) + version(need).map(" "::concat).orElse(""))
        .findFirst();
  }

  private List<Bundle> providers(BundleRequirement need) {
    return wiring.findProviders(need).stream()
        .map(each -> each.getRevision().getBundle())
        .filter(each -> each.getState() != Bundle.UNINSTALLED)
        .distinct()
        .toList();
  }

  private static String name(BundleRequirement need) {
    String filter = need.getDirectives().getOrDefault("filter", "");
    return found(Pattern.compile("\\(" + Pattern.quote(need.getNamespace()) + "=([^)]+)"), filter)
        .orElse(filter);
  }

  private static Optional<String> version(BundleRequirement need) {
    return found(LOWEST_VERSION, need.getDirectives().getOrDefault("filter", ""))
        .map(each -> each.replaceFirst("^(\\d+\\.\\d+)\\.0$", "$1"));
  }

  private static boolean isMandatory(BundleRequirement need) {
    Map<String, String> directives = need.getDirectives();
    return directives.getOrDefault("resolution", "mandatory").equals("mandatory")
        && directives.getOrDefault("effective", "resolve").equals("resolve");
  }

  private String missing(BundleRequirement need) {
    String name = name(need);
    Optional<String> version = version(need);
    return switch (need.getNamespace()) {
      case EXECUTION_ENVIRONMENT_NAMESPACE -> newerJava(version.orElse(name));
      case PACKAGE_NAMESPACE -> missingPackage(name, version.orElse("0.0"));
      default ->
          "It needs %s%s (%s), which this gateway lacks. Put the bundle that has it in the deploy folder."
              .formatted(name, version.map(" "::concat).orElse(""), need.getNamespace());
    };
  }

  private String missingPackage(String name, String wanted) {
    Optional<Version> offered = highestExport(name);
    if (offered.isEmpty()) {
      return ("It needs the package %s, which this gateway lacks. Put the bundle that has it in the deploy"
              + " folder, or build the package into the jar.")
          .formatted(name);
    }
    String have = offered.get().getMajor() + "." + offered.get().getMinor();
    String api = APIS.get(name);
    if (api == null) {
      return "It needs version %s of the package %s, and this gateway has %s. Put a bundle with that version in the deploy folder."
          .formatted(wanted, name, have);
    }
    boolean newer = Version.parseVersion(wanted).compareTo(offered.get()) > 0;
    return "It is built for %s %s, and this gateway has %s. %s it against this gateway's API."
        .formatted(api, wanted, have, newer ? "Upgrade Armature, or build" : "Build");
  }

  private Optional<Version> highestExport(String name) {
    return Stream.of(context.getBundles())
        .flatMap(each -> Stream.ofNullable(each.adapt(BundleRevision.class)))
        .flatMap(each -> each.getDeclaredCapabilities(PACKAGE_NAMESPACE).stream())
        .map(BundleCapability::getAttributes)
        .filter(each -> name.equals(each.get(PACKAGE_NAMESPACE)))
        .map(each -> Version.parseVersion(String.valueOf(each.get("version"))))
        .max(Comparator.naturalOrder());
  }

  private static Optional<String> found(Pattern pattern, String filter) {
    Matcher matcher = pattern.matcher(filter);
    return matcher.find() ? Optional.of(matcher.group(1)) : Optional.empty();
  }
}
