import { Module } from '@nestjs/common';
import { ServiceModule } from '@spanlab/service';
import { TelemetryModule } from '@spanlab/telemetry/nest';
import { Database } from './database/database.js';
import { PlayersController } from './players/players.controller.js';
import { PlayersRepository } from './players/players.repository.js';
import { PlayersService } from './players/players.service.js';
import { RankingController } from './ranking/ranking.controller.js';
import { RankingService } from './ranking/ranking.service.js';

/** The service apart from its telemetry, so that it can also run under another set-up. */
@Module({
  imports: [ServiceModule],
  controllers: [RankingController, PlayersController],
  providers: [Database, RankingService, PlayersService, PlayersRepository],
})
export class LeaderboardModule {}

@Module({ imports: [TelemetryModule.forRoot(), LeaderboardModule] })
export class AppModule {}
