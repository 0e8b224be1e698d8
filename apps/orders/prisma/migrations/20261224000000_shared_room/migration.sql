-- AlterTable
ALTER TABLE "User" ADD COLUMN     "nameKey" TEXT,
ADD COLUMN     "passwordVersion" INTEGER NOT NULL DEFAULT 0;

-- CreateIndex
CREATE INDEX "User_nameKey_idx" ON "User"("nameKey");
