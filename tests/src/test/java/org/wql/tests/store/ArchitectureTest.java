package org.wql.tests.store;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ArchitectureTest {
  private final JavaClasses product = product();

  private static JavaClasses product() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .importPaths(
            Stream.of("engine", "wql-translator", "importer", "procedures", "cli")
                .map(module -> Samples.ROOT.resolve(module + "/target/classes"))
                .toList());
  }

  @Test
  void modulesDependOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("engine")
        .definedBy("org.wql.engine..")
        .layer("translator")
        .definedBy("org.wql.translator..")
        .layer("importer")
        .definedBy("org.wql.importer..")
        .layer("procedures")
        .definedBy("org.wql.procedures..")
        .layer("cli")
        .definedBy("org.wql.cli..")
        .whereLayer("engine")
        .mayNotAccessAnyLayer()
        .whereLayer("translator")
        .mayOnlyAccessLayers("engine")
        .whereLayer("importer")
        .mayOnlyAccessLayers("engine")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(product);
  }

  /** Each package of the engine with those that it may use, beside base and model. */
  private static final String ENGINE_LAYERS =
      """
      numbers:
      plan:
      result:
      solution:
      catalog: plan
      binding: numbers
      net: binding numbers
      blocks: net binding numbers
      exact: blocks binding numbers solution
      paths: exact blocks binding numbers solution
      events: net binding numbers
      simulation: events net blocks binding numbers solution
      replay: net binding
      discovery: replay binding numbers
      records: replay catalog plan
      mining: records replay exact net binding numbers catalog plan
      resume: mining records replay net blocks binding numbers catalog plan
      analysis: resume mining records replay simulation events paths exact blocks net binding numbers solution catalog plan result
      load: analysis simulation events net binding numbers solution catalog plan result
      """;

  private static String enginePackage(JavaClass type) {
    return type.getBaseComponentType().getPackageName().replaceFirst("^org\\.wql\\.engine\\.?", "");
  }

  /**
   * A package that the list lacks may use nothing. One under query may use all but its siblings.
   */
  @Test
  void theEngineKeepsToItsLayers() {
    Map<String, Set<String>> allowed = new HashMap<>(Map.of("model", Set.of("base")));
    ENGINE_LAYERS
        .lines()
        .map(line -> line.split(":"))
        .forEach(
            line ->
                allowed.put(
                    line[0], Set.of(("base model" + (line.length > 1 ? line[1] : "")).split(" "))));
    Set<String> violations = new TreeSet<>();
    for (JavaClass type : product.that(resideInAnyPackage("org.wql.engine.*.."))) {
      String from = enginePackage(type);
      for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
        JavaClass target = dependency.getTargetClass().getBaseComponentType();
        String to = enginePackage(target);
        boolean permitted =
            from.startsWith("query.")
                ? !to.isEmpty() && !to.startsWith("query.")
                : allowed.getOrDefault(from, Set.of()).contains(to);
        if (target.getName().startsWith("org.wql.engine.") && !to.equals(from) && !permitted) {
          violations.add(type.getName() + " uses " + target.getName());
        }
      }
    }
    assertThat(violations).isEmpty();
  }

  @Test
  void theEnginesPackagesFormNoCycle() {
    slices().matching("org.wql.engine.(**)").should().beFreeOfCycles().check(product);
  }

  /** Nested classes count too: a reader meets them by their simple names. */
  @ParameterizedTest
  @ValueSource(strings = {"engine", "translator", "importer", "procedures", "cli"})
  void noTwoClassesOfAModuleShareAName(String module) {
    Map<String, List<String>> byName =
        product.that(resideInAnyPackage("org.wql." + module + "..")).stream()
            .filter(
                type -> !type.isAnonymousClass() && !type.getSimpleName().equals("package-info"))
            .filter(type -> !type.getModifiers().contains(JavaModifier.SYNTHETIC))
            .collect(
                Collectors.groupingBy(
                    JavaClass::getSimpleName,
                    TreeMap::new,
                    Collectors.mapping(JavaClass::getName, Collectors.toList())));
    assertThat(byName).isNotEmpty();
    assertThat(byName.values()).filteredOn(classes -> classes.size() > 1).isEmpty();
  }

  @Test
  void theEngineDoesNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAPackage("org.wql.engine..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("java.io..", "java.nio.file..", "java.net..")
                .and(not(type(URLEncoder.class))))
        .check(product);
  }

  @Test
  void onlyTheProceduresAndTheCommandLineKnowNeo4j() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.wql.procedures..", "org.wql.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.neo4j..")
        .check(product);
  }

  @Test
  void antlrStaysInTheTranslator() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.wql.translator..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.antlr..", "org.wql.translator.grammar..")
        .check(product);
  }

  @Test
  void neosemanticsIsCalledOnlyByName() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("n10s..", "org.eclipse.rdf4j..")
        .check(product);
  }

  @Test
  void noStaticFieldIsAssignedTwice() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideOutsideOfPackage("org.wql.translator.grammar")
        .and()
        .doNotHaveModifier(JavaModifier.SYNTHETIC)
        .should()
        .beFinal()
        .check(product);
  }
}
