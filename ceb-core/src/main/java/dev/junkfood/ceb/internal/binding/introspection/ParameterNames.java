package dev.junkfood.ceb.internal.binding.introspection;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The names of the parameters of a constructor or a static factory. Reflection has them only after {@code javac -parameters}, but build tools
 * compile with {@code -g}, which leaves them in the class file's local variable table (JVM specification, 4.7.13).
 */
final class ParameterNames {
    private final DataInputStream in;
    private final Map<Integer, String> texts = new HashMap<>();

    private ParameterNames(byte[] classFile) {
        in = new DataInputStream(new ByteArrayInputStream(classFile));
    }

    /** Returns every parameter's name, or none if the class does not keep them all. */
    static List<String> of(Executable creator) {
        Parameter[] parameters = creator.getParameters();
        if (Arrays.stream(parameters).allMatch(Parameter::isNamePresent)) {
            return Arrays.stream(parameters).map(Parameter::getName).toList();
        }
        Class<?> type = creator.getDeclaringClass();
        try (InputStream file = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return file == null ? List.of() : new ParameterNames(file.readAllBytes()).read(creator);
        } catch (IOException unreadable) {
            // Registration then says that the names are missing, and how to keep them.
            return List.of();
        }
    }

    private List<String> read(Executable creator) throws IOException {
        Class<?>[] types = creator.getParameterTypes();
        in.skipNBytes(8); // magic and version
        readConstants();
        in.skipNBytes(6); // flags, this class and its superclass
        in.skipNBytes(2L * in.readUnsignedShort()); // interfaces
        String wanted = creator instanceof Method factory
                ? factory.getName()
                        + MethodType.methodType(factory.getReturnType(), types).toMethodDescriptorString()
                : "<init>" + MethodType.methodType(void.class, types).toMethodDescriptorString();
        Map<Integer, String> slots = new HashMap<>();
        readMembers(wanted, slots); // fields
        readMembers(wanted, slots); // methods

        List<String> names = new ArrayList<>();
        int slot = creator instanceof Method ? 0 : 1; // In a constructor, 0 is "this".
        for (Class<?> type : types) {
            String name = slots.get(slot);
            if (name == null) {
                return List.of();
            }
            names.add(name);
            slot += type == long.class || type == double.class ? 2 : 1;
        }
        return names;
    }

    private void readConstants() throws IOException {
        int count = in.readUnsignedShort();
        int index = 1;
        while (index < count) {
            int tag = in.readUnsignedByte();
            switch (tag) {
                case 1 -> texts.put(index, in.readUTF());
                case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
                case 15 -> in.skipNBytes(3);
                case 3, 4, 9, 10, 11, 12, 17, 18 -> in.skipNBytes(4);
                case 5, 6 -> in.skipNBytes(8);
                default -> throw new IOException("Unknown kind of constant: " + tag);
            }
            index += tag == 5 || tag == 6 ? 2 : 1; // a long or a double takes two entries
        }
    }

    private void readMembers(String wanted, Map<Integer, String> slots) throws IOException {
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            in.skipNBytes(2); // flags
            String nameAndDescriptor = text() + text();
            readAttributes(nameAndDescriptor.equals(wanted), slots);
        }
    }

    private void readAttributes(boolean wanted, Map<Integer, String> slots) throws IOException {
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            String name = text();
            int length = in.readInt();
            if (wanted && name.equals("Code")) {
                in.skipNBytes(4); // sizes of the stack and the locals
                in.skipNBytes(in.readInt()); // instructions
                in.skipNBytes(8L * in.readUnsignedShort()); // exception handlers
                readAttributes(true, slots);
            } else if (wanted && name.equals("LocalVariableTable")) {
                readVariables(slots);
            } else {
                in.skipNBytes(length);
            }
        }
    }

    private void readVariables(Map<Integer, String> slots) throws IOException {
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            boolean fromTheStart = in.readUnsignedShort() == 0;
            in.skipNBytes(2); // length of its scope
            String name = text();
            in.skipNBytes(2); // type
            int slot = in.readUnsignedShort();
            if (fromTheStart) {
                slots.put(slot, name);
            }
        }
    }

    private String text() throws IOException {
        return texts.getOrDefault(in.readUnsignedShort(), "");
    }
}
