// What is the same for a whole frame. Every view has a slot here, so one draw call serves all of them.

struct View {
    vec4 rows[3];  // view_from_world, with the translation in w
    vec4 lens;     // the pixel where the centre appears, pixels per unit, and 1 / eye distance (0 if orthographic)
    vec4 bounds;   // left, top, right, bottom
    vec4 extent;   // x is 1 / radius
};

layout(std140) uniform Frame {
    vec4 canvas;  // width and height in pixels, pixels per point, and the ambient light
    vec4 palette[32];
    View views[32];
};

vec2 ndc_from_pixel(vec2 pixel) {
    return (2.0 * pixel / canvas.xy - 1.0) * vec2(1.0, -1.0);
}
