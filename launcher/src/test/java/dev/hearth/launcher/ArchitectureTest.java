package dev.hearth.launcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses HEARTH = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains(testClasses()))
            .importPackages("dev.hearth");

    @ParameterizedTest
    @ValueSource(strings = {"gateway", "resolver", "transform", "cache", "watcher", "plugin", "bundler"})
    void onlyTheLauncherKnowsAService(String service) {
        String own = "dev.hearth." + service + "..";
        classes()
                .that()
                .resideInAPackage(own)
                .should()
                .onlyHaveDependentClassesThat()
                .resideInAnyPackage(own, "dev.hearth.launcher..")
                .check(HEARTH);
    }

    @ParameterizedTest
    @ValueSource(strings = {"protocol", "gateway", "resolver", "cache", "watcher"})
    void runsNoForeignCode(String module) {
        noClasses()
                .that()
                .resideInAPackage("dev.hearth." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.hearth.engines..")
                .check(HEARTH);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().assignedFrom(new ByPackage()).should().beFreeOfCycles().check(HEARTH);
    }

    /** The entry points name every command, so they stand above the package that holds what commands share. */
    private static final class ByPackage implements SliceAssignment {
        @Override
        public SliceIdentifier getIdentifierOf(JavaClass type) {
            if (type.getName().matches("dev\\.hearth\\.launcher\\.(Main|TrainCommand)\\b.*")) {
                return SliceIdentifier.of("entry points");
            }
            return type.getName().startsWith("dev.hearth.")
                    ? SliceIdentifier.of(type.getPackageName())
                    : SliceIdentifier.ignore();
        }

        @Override
        public String getDescription() {
            return "packages";
        }
    }

    /** An editor may compile tests into a folder that ArchUnit does not know. */
    private static String testClasses() {
        return ArchitectureTest.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath();
    }
}
