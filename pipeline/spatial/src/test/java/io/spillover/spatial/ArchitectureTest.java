package io.spillover.spatial;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.implement;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The API delegates to the internal packages, which use its data types. No other cycle is allowed.
 */
class ArchitectureTest {
  private static final String API = "io.spillover.spatial";

  /** A package may use only those before it. */
  private static final List<String> ORDER =
      Stream.of(
              "support",
              "linalg",
              "sparse",
              "stats",
              "interpolation",
              "optim",
              "weights",
              "lags",
              "moran",
              "effects",
              "design",
              "inference",
              "regression",
              "sarar",
              "count",
              "latent",
              "od",
              "sampler",
              "simulation",
              "forecast")
          .map(name -> API + ".internal." + name)
          .toList();

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(API);

  @Test
  void shouldUseOnlyEarlierInternalPackages() {
    for (int k = 0; k + 1 < ORDER.size(); k++) {
      noClasses()
          .that()
          .resideInAPackage(ORDER.get(k))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(ORDER.subList(k + 1, ORDER.size()).toArray(String[]::new))
          .check(CLASSES);
    }
  }

  @Test
  void shouldListEveryInternalPackageAndKeepItSmall() {
    Map<String, Long> sizes =
        CLASSES.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .filter(type -> !type.getPackageName().equals(API))
            .collect(groupingBy(JavaClass::getPackageName, counting()));
    assertThat(sizes).containsOnlyKeys(ORDER);
    assertThat(sizes.values()).allMatch(size -> size <= 25);
  }

  /** {@link SpatialCount} is also the data type that names a method of estimation. */
  @Test
  void shouldNotCallBackIntoTheEstimators() {
    noClasses()
        .that()
        .resideInAPackage(API + ".internal..")
        .should()
        .dependOnClassesThat(
            implement(Estimator.class)
                .and(not(type(SpatialCount.class)))
                .or(
                    belongToAnyOf(
                        CountForecaster.class,
                        FalseDiscoveries.class,
                        HotSpots.class,
                        RiskScores.class)))
        .check(CLASSES);
  }

  @Test
  void shouldHaveOnlyPublicTypesInTheApiPackage() {
    noClasses()
        .that()
        .resideInAPackage(API)
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .notBePublic()
        .check(CLASSES);
  }
}
