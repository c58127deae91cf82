import {
  type Host,
  type LoadedNetwork,
  type LoadedSystem,
  loadSystem,
  systemWords,
} from "@ks/inputs";
import type { Point, Settings } from "../experiment/types.js";

/** What the words of a point stand for in one realisation. Each run sets its own coupling. */
export type Scene = LoadedSystem & { readonly seed: number };

/** Loads scenes. It keeps the last one, and the networks that were read from files. */
export class Scenes {
  private readonly files = new Map<string, LoadedNetwork>();
  private last?: { readonly point: Point; readonly scene: Scene };

  constructor(
    private readonly settings: Settings,
    private readonly host: Host,
  ) {}

  async of(point: Point, seed: number): Promise<Scene> {
    const { last } = this;
    const words = ["network", "frequencies", "target", "costFunction"] as const;
    const isSame = last?.scene.seed === seed && words.every((w) => last.point[w] === point[w]);
    return isSame ? last.scene : this.anew(point, seed);
  }

  /** Takes over only the network, so that a plugin is asked again. */
  async anew(point: Point, seed: number): Promise<Scene> {
    const { settings, last, host } = this;
    const isSameDraw = last?.scene.seed === seed && last.point.network === point.network;
    const known = isSameDraw ? last.scene.loaded : this.files.get(point.network);
    const words = systemWords({
      ...settings,
      ...point,
      network: known ?? point.network,
      cost: point.costFunction,
      clusterPhases: point.target.startsWith("clusters:") ? settings.clusterPhases : undefined,
      seed,
    });
    const scene = { ...(await loadSystem(words, { host })), seed };
    if (scene.loaded.file) this.files.set(point.network, scene.loaded);
    this.last = { point, scene };
    return scene;
  }
}
