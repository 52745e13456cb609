package dev.hearth.protocol.bytes;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Writes and reads a record by its declared components. The bytes name no class, so only declared types can ever be
 * built. The form changes with the record: it is for the bus, never for stored data.
 */
public final class RecordCodec {
    private static final ClassValue<List<RecordComponent>> COMPONENTS = new ClassValue<>() {
        @Override
        protected List<RecordComponent> computeValue(Class<?> type) {
            return List.of(type.getRecordComponents());
        }
    };

    private RecordCodec() {}

    public static void write(ByteWriter out, Type type, Object value) {
        if (type instanceof ParameterizedType generic) {
            writeContainer(out, generic.getActualTypeArguments(), value);
        } else if (value instanceof String || value instanceof Path) {
            out.text(value.toString());
        } else if (value instanceof Double number) {
            out.number(Double.doubleToLongBits(number));
        } else if (value instanceof Number number) {
            out.number(number.longValue());
        } else if (value instanceof Boolean flag) {
            out.flag(flag);
        } else if (value instanceof Bytes bytes) {
            out.bytes(bytes.array());
        } else if (value instanceof Enum<?> constant) {
            out.number(List.of(constant.getDeclaringClass().getEnumConstants()).indexOf(constant));
        } else {
            if (type instanceof Class<?> declared && declared.isSealed()) {
                out.number(List.of(declared.getPermittedSubclasses()).indexOf(value.getClass()));
            }
            writeRecord(out, value);
        }
    }

    public static Object read(ByteReader in, Type type) {
        if (type instanceof ParameterizedType generic) {
            return readContainer(in, generic);
        }
        Class<?> declared = (Class<?>) type;
        if (declared.isEnum()) {
            return in.oneOf(declared.getEnumConstants());
        }
        if (declared.isSealed()) {
            return readRecord(in, in.oneOf(declared.getPermittedSubclasses()));
        }
        return declared.isRecord() ? readRecord(in, declared) : readScalar(in, declared);
    }

    private static void writeContainer(ByteWriter out, Type[] arguments, Object value) {
        if (value instanceof Map<?, ?> map) {
            out.list(map.entrySet(), entry -> {
                write(out, arguments[0], entry.getKey());
                write(out, arguments[1], entry.getValue());
            });
        } else {
            Collection<?> items =
                    value instanceof Optional<?> optional ? optional.stream().toList() : (Collection<?>) value;
            out.list(items, item -> write(out, arguments[0], item));
        }
    }

    private static Object readContainer(ByteReader in, ParameterizedType type) {
        Type[] arguments = type.getActualTypeArguments();
        if (type.getRawType().equals(Map.class)) {
            Map<Object, Object> map = new LinkedHashMap<>();
            in.list(() -> Map.entry(read(in, arguments[0]), read(in, arguments[1])))
                    .forEach(entry -> map.put(entry.getKey(), entry.getValue()));
            return Collections.unmodifiableMap(map);
        }
        List<Object> items = in.list(() -> read(in, arguments[0]));
        if (type.getRawType().equals(Optional.class)) {
            return items.stream().findFirst();
        }
        return type.getRawType().equals(Set.class) ? Collections.unmodifiableSet(new LinkedHashSet<>(items)) : items;
    }

    private static Object readScalar(ByteReader in, Class<?> type) {
        return switch (type.getSimpleName()) {
            case "String" -> in.text();
            case "Path" -> Path.of(in.text());
            case "Bytes" -> Bytes.wrap(in.bytes());
            case "boolean", "Boolean" -> in.flag();
            case "int", "Integer" -> (int) in.number();
            case "long", "Long" -> in.number();
            case "double", "Double" -> Double.longBitsToDouble(in.number());
            default -> throw new MalformedDataException(type.getName() + " cannot cross the bus");
        };
    }

    private static void writeRecord(ByteWriter out, Object record) {
        try {
            for (RecordComponent component : COMPONENTS.get(record.getClass())) {
                Object value = component.getAccessor().invoke(record);
                out.flag(value != null);
                if (value != null) {
                    write(out, component.getGenericType(), value);
                }
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(record.getClass() + " cannot cross the bus", e);
        }
    }

    private static Object readRecord(ByteReader in, Class<?> type) {
        List<RecordComponent> components = COMPONENTS.get(type);
        Class<?>[] types = new Class<?>[components.size()];
        Object[] values = new Object[components.size()];
        for (int i = 0; i < values.length; i++) {
            types[i] = components.get(i).getType();
            if (in.flag()) {
                values[i] = read(in, components.get(i).getGenericType());
            }
        }
        try {
            return type.getDeclaredConstructor(types).newInstance(values);
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            throw new MalformedDataException("not a valid " + type.getSimpleName() + ": " + e);
        }
    }
}
