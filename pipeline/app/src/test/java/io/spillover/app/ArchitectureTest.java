package io.spillover.app;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("io.spillover");

  @Test
  void shouldPointDependenciesOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("app")
        .definedBy("io.spillover.app..")
        .layer("streams")
        .definedBy("io.spillover.streams..")
        .layer("study")
        .definedBy("io.spillover.study..")
        .layer("spatial")
        .definedBy("io.spillover.spatial..")
        .layer("schemas")
        .definedBy("io.spillover.schemas..")
        .whereLayer("streams")
        .mayOnlyAccessLayers("study", "spatial", "schemas")
        .whereLayer("study")
        .mayOnlyAccessLayers("spatial")
        .whereLayer("spatial")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void shouldKeepKafkaOutOfTheStudyAndFilesOutOfTheNumerics() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.spillover.study..", "io.spillover.spatial..", "io.spillover.app.batch..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("io.spillover.spatial..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..")
        .check(PRODUCT);
  }

  /** Each list goes from the lowest package, the module's own, to the highest. */
  @ParameterizedTest
  @CsvSource({
    "study, . series expression yaml estimator spec reader table result evaluation warning job"
        + " forecast alert weights plan",
    "streams, . codec wire client source store compute metrics stage schedule admin topology",
    "app, console files files.cells files.json files.parquet files.stata crs geo maps"
        + " files.formats files.filter files.countries files.checks places weights"
        + " files.series sources files.profile files.layouts files.draft files.ingest batch report"
        + " drawing copies dashboard service montecarlo demo cli.options cli ."
  })
  void shouldLetAPackageUseOnlyThoseBelowIt(String module, String order) {
    String root = "io.spillover." + module;
    List<String> packages =
        Stream.of(order.split(" ", -1))
            .map(name -> name.equals(".") ? root : root + "." + name)
            .toList();
    for (JavaClass type : PRODUCT.that(resideInAPackage(root + ".."))) {
      int rank = packages.indexOf(type.getPackageName());
      assertThat(rank).as("the place of %s in the order", type.getPackageName()).isNotNegative();
      assertThat(type.getDirectDependenciesFromSelf())
          .filteredOn(use -> packages.indexOf(use.getTargetClass().getPackageName()) > rank)
          .map(Dependency::getDescription)
          .isEmpty();
    }
  }

  @Test
  void shouldKeepEveryPackageButTheReleasedApiSmall() {
    Map<String, Long> sizes =
        PRODUCT.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
    sizes.keySet().removeAll(List.of("io.spillover.spatial", "io.spillover.schemas"));
    assertThat(sizes)
        .isNotEmpty()
        .allSatisfy((name, size) -> assertThat(size).as(name).isLessThanOrEqualTo(26));
  }
}
