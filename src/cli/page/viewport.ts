import type { Box } from './layout.js';

const MARGIN = 28;
const LARGEST_FIT = 1.15;
const [LEAST_SCALE, MOST_SCALE] = [0.01, 4];
/** Pixels that a pointer may slip during a click. */
const SLIP = 4;

/** Pans a scene by dragging, and zooms it by wheel or pinch. */
export class Viewport {
  #x = 0;
  #y = 0;
  #scale = 1;
  readonly #pointers = new Map<number, PointerEvent>();
  #dragged = 0;

  constructor(
    private readonly canvas: SVGElement,
    private readonly scene: SVGElement,
  ) {
    canvas.addEventListener('pointerdown', (event) => {
      if (event.button === 0) this.#pointers.set(event.pointerId, event);
      this.#dragged = 0;
    });
    addEventListener('pointermove', (event) => this.#drag(event));
    for (const type of ['pointerup', 'pointercancel'] as const)
      addEventListener(type, (event) => this.#pointers.delete(event.pointerId));
    // A drag that starts on a node neither follows its link nor carries it off.
    canvas.addEventListener('click', (event) => this.#dragged > SLIP && event.preventDefault(), true);
    canvas.addEventListener('dragstart', (event) => event.preventDefault());
    canvas.addEventListener('wheel', (event) => this.#turn(event), { passive: false });
  }

  get aspect(): number {
    return this.canvas.clientWidth / this.canvas.clientHeight || 1;
  }

  fit({ x, y, width, height }: Box): void {
    const { clientWidth, clientHeight } = this.canvas;
    const fitting = Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
    this.#scale = Math.max(LEAST_SCALE, Math.min(fitting, LARGEST_FIT));
    this.#x = clientWidth / 2 - (x + width / 2) * this.#scale;
    this.#y = clientHeight / 2 - (y + height / 2) * this.#scale;
    this.#show();
  }

  /** Keeps one point of the window in place: by default, the middle of the canvas. */
  zoom(factor: number, at?: MouseEvent): void {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const [x, y] = at ? [at.clientX - left, at.clientY - top] : [width / 2, height / 2];
    const scale = Math.max(LEAST_SCALE, Math.min(this.#scale * factor, MOST_SCALE));
    this.#x = x - ((x - this.#x) * scale) / this.#scale;
    this.#y = y - ((y - this.#y) * scale) / this.#scale;
    this.#scale = scale;
    this.#show();
  }

  #turn(event: WheelEvent): void {
    event.preventDefault();
    // A touchpad's pinch arrives as small turns with Ctrl, and some wheels count lines.
    const speed = event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002;
    this.zoom(Math.exp(-event.deltaY * speed), event);
  }

  #drag(event: PointerEvent): void {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const apart = (one: PointerEvent, other: PointerEvent): number =>
      Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    this.#pointers.set(event.pointerId, event);
    this.#dragged += apart(event, before);
    const other = [...this.#pointers.values()].find((each) => each !== event);
    if (other) return this.zoom(apart(event, other) / (apart(before, other) || 1), other);
    this.#x += event.clientX - before.clientX;
    this.#y += event.clientY - before.clientY;
    this.#show();
  }

  #show(): void {
    this.scene.setAttribute('transform', `translate(${this.#x} ${this.#y}) scale(${this.#scale})`);
  }
}
