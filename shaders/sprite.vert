// Flat rectangles in pixels: pieces of text from the atlas, and plain boxes. Six vertices each.
#include "frame.glsl"

layout(location = 0) in vec4 corner;  // pixel, texel
layout(location = 1) in float ink;

out vec2 texel;
flat out vec3 colour;

void main() {
    gl_Position = vec4(ndc_from_pixel(corner.xy), 0.0, 1.0);
    texel = corner.zw;
    colour = palette[int(ink)].rgb;
}
