in vec4 colour;
noperspective in vec2 across;
in vec2 along;
out vec4 fragment;

void main() {
    float covered = clamp(across.y + 0.5 - abs(across.x), 0.0, 1.0);
    float dash = clamp((0.3 - abs(fract(along.x + 0.5) - 0.5)) * 16.0 + 0.5, 0.0, 1.0);
    fragment = colour * (covered * dash * (1.0 - along.y * along.y));
}
