import { LRUCache } from 'lru-cache';
import { checkImage, type Image } from './lookups';
import type { Visit } from './visit';

// Holds promises, so that visits which arrive together share one check.
const images = new LRUCache<number, Promise<Image>>({ max: 1000, ttl: 5 * 60_000 });

export async function cachedImage(visit: Visit): Promise<Image> {
  // Goes around the cache and leaves it alone: one person's cold load must not slow down the room.
  if (visit.wantsFresh) return checkImage(visit);
  const pending = images.get(visit.itemId) ?? checkImage(visit);
  images.set(visit.itemId, pending, { noUpdateTTL: true });
  const image = await pending;
  if (!image.ok) images.delete(visit.itemId);
  return image;
}
